//! Choosing vector instructions at run time, so that the default build runs anywhere.

/// Defines `$name`, which runs `$portable` as compiled for AVX2 if the processor has that. The portable
/// function must be `#[inline(always)]`.
macro_rules! vectorised {
    ($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $portable:path) => {
        #[inline]
        $visibility fn $name($($argument: $type),*) -> $result {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                #[target_feature(enable = "avx2")]
                fn with_avx2($($argument: $type),*) -> $result {
                    $portable($($argument),*)
                }
                // SAFETY: the processor has just reported the feature that the function is compiled for.
                #[allow(unsafe_code)]
                return unsafe { with_avx2($($argument),*) };
            }
            $portable($($argument),*)
        }
    };
}
pub(crate) use vectorised;
