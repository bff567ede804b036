//! The WebAssembly module of the page. It exports one function, which `page/worker.js` calls.

#![cfg(target_family = "wasm")]

mod bare;

use montes::command::browser;
use serde::Deserialize;
use serde_json::json;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Request {
    /// Runs the words of a command line. The reply is its exit code.
    Run { words: Vec<String>, typeset: bool },
    /// Prints the last answer in this format.
    Kept(String),
    /// Whether a word names a command.
    IsCommand(String),
    /// Whether a text that comes without a command is a family.
    IsFamily(String),
}

#[allow(unsafe_code)]
#[link(wasm_import_module = "montes")]
unsafe extern "C" {
    /// Writes the bytes of the request, and no more.
    fn read_request(start: *mut u8);
}

/// Reads a [`Request`] of so many bytes of JSON, and carries it out.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn serve(length: usize) -> u32 {
    // A panic ends in a trap, which carries no message.
    std::panic::set_hook(Box::new(|panic| {
        browser::tell(json!({ "panic": panic.to_string() }));
    }));
    let mut bytes = vec![0; length];
    // SAFETY: the worker writes as many bytes as it has passed for `length`.
    unsafe { read_request(bytes.as_mut_ptr()) };
    match serde_json::from_slice(&bytes).expect("the worker sends a request") {
        Request::Run { words, typeset } => browser::run_words(&words, typeset).into(),
        Request::Kept(format) => {
            browser::print_kept(&format);
            0
        }
        Request::IsCommand(word) => browser::is_command(&word).into(),
        Request::IsFamily(text) => bare::is_family(&text).into(),
    }
}

getrandom::register_custom_getrandom!(fixed_seed);

/// num-prime links a source of random bases for Miller-Rabin. Baillie-PSW, which is our test, draws none.
fn fixed_seed(seed: &mut [u8]) -> Result<(), getrandom::Error> {
    seed.fill(1);
    Ok(())
}
