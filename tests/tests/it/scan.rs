//! Scans.

use crate::shell::{command, montes, words};
use montes_algebra::{Budget, ZPoly};
use montes_field::{Discriminant, Options, rational_factors};
use std::fs;

#[test]
fn each_member_is_answered_as_it_would_be_alone() {
    let budget = Budget::unlimited();
    for (family, ranges) in [
        ("x^6+ax+b", "a=-12..12 b=-33..33 --cross-check"),
        ("ax^4+bx^2+4", "a=-9..9 b=-9..9"),
        ("x^2/2+b*a", "b=0..3 a=1..2"),
    ] {
        let run = montes(&format!("scan {family} {ranges} --format json"));
        assert_eq!(run.code, 0, "{}", run.err);
        for member in run.json() {
            let value = |name: &str| format!("({})", member["parameters"][name].as_str().unwrap());
            let f: ZPoly = format!(
                "2({})",
                family.replace('a', &value("a")).replace('b', &value("b"))
            )
            .parse()
            .unwrap();
            let irreducible =
                rational_factors(&f, &budget).is_ok_and(|found| found.factors.len() == 1);
            assert_eq!(member["irreducible"], irreducible, "{member}");
            let expected = irreducible.then(|| {
                Discriminant::new(&f, &Options::new(), &budget)
                    .unwrap()
                    .field_disc
                    .to_string()
            });
            assert_eq!(
                member["field_disc"].as_str(),
                expected.as_deref(),
                "{member}"
            );
        }
    }
}

#[test]
fn shards_and_threads_give_the_same_bytes() {
    let scan = "scan x^5+ax+b a=-20..20 b=-20..20 --format json";
    let whole = montes(&format!("{scan} --threads 1")).out;
    assert_eq!(whole.lines().count(), 41 * 41);
    assert_eq!(montes(&format!("{scan} --threads 5")).out, whole);
    assert_eq!(
        (1..=7)
            .map(|i| montes(&format!("{scan} --shard {i}/7")).out)
            .collect::<String>(),
        whole
    );
}

#[test]
fn filters_and_the_summary() {
    let shown = |filter: &str| {
        montes(&format!("scan x^2-a a=0..10 {filter}"))
            .out
            .lines()
            .map(|line| line[4..line.find(':').unwrap()].to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(shown("--index-one"), ["2", "3", "6", "7", "10"]);
    assert_eq!(shown("--max-disc 8"), ["2", "5", "8"]);
    assert_eq!(
        montes("scan x^3-x^2-2x+a a=-8..-5 --common-index-divisor").out,
        "a = -8: d_K = -503, index = 2, common index divisors 2\n"
    );
    let summary = &montes("scan x^2-a a=0..10 --max-disc 8 --summary --format json").json()[0];
    assert_eq!(
        [
            "members",
            "irreducible",
            "reducible",
            "index_one",
            "matching"
        ]
        .map(|key| summary[key].as_u64().unwrap()),
        [11, 7, 4, 5, 3]
    );
}

#[test]
fn a_killed_scan_resumes_to_the_bytes_of_an_unbroken_run() {
    let folder = tempfile::tempdir().unwrap();
    let (path, checkpoint) = (
        folder.path().join("scan.csv"),
        folder.path().join("scan.csv.checkpoint"),
    );
    // The scan is lengthened until it lives to write a checkpoint, however fast the machine is.
    let mut size = 60;
    let scan = loop {
        let scan = format!("scan x^5+ax+b a=1..{size} b=-999..999 --index-one --format csv");
        let mut child = command(&words(&format!(
            "{scan} --threads 1 --output \"{}\"",
            path.display()
        )))
        .spawn()
        .unwrap();
        while !checkpoint.exists() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(30));
        }
        child.kill().unwrap();
        if !child.wait().unwrap().success() {
            break scan;
        }
        let _ = fs::remove_file(&checkpoint);
        size *= 2;
    };
    let unbroken = montes(&scan);
    assert!(fs::metadata(&path).unwrap().len() < unbroken.out.len() as u64);
    for _ in 0..2 {
        let resumed = montes(&format!("{scan} --output \"{}\" --resume", path.display()));
        assert_eq!((resumed.code, &resumed.err), (0, &unbroken.err));
        assert!(fs::read_to_string(&path).unwrap() == unbroken.out);
    }
}

#[test]
fn without_a_checkpoint_the_file_is_compared_and_then_added_to() {
    let folder = tempfile::tempdir().unwrap();
    let (path, scan) = (
        folder.path().join("scan"),
        "scan x^3+a a=1..500 --format json",
    );
    let whole = montes(scan).out;
    let resume = |scan: &str| montes(&format!("{scan} --output \"{}\" --resume", path.display()));
    let after_a_power_cut = format!("{}\0\0", &whole[..777]);
    for left in [&after_a_power_cut, "", &whole[..1], &whole[..777], &whole] {
        fs::write(&path, left).unwrap();
        assert_eq!(
            (resume(scan).code, fs::read_to_string(&path).unwrap()),
            (0, whole.clone())
        );
    }
    for _with_and_without_a_checkpoint in 0..2 {
        for other in [
            "scan x^3+a a=2..500 --format json",
            "scan x^3+a a=1..400 --format json",
        ] {
            assert_eq!(
                (resume(other).code, fs::read_to_string(&path).unwrap()),
                (2, whole.clone())
            );
        }
        let _ = fs::remove_file(folder.path().join("scan.checkpoint"));
    }
}

/// Each released format version keeps a file here. Its `bytes` vouch for a line that a fresh run
/// would not write, so the test fails if the checkpoint is ignored.
#[test]
fn a_checkpoint_of_format_version_1_is_still_used() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scan");
    fs::write(&path, "kept\ncut sho").unwrap();
    fs::write(
        folder.path().join("scan.checkpoint"),
        include_str!("../../stored/checkpoint-v1.json"),
    )
    .unwrap();
    let run = montes(&format!(
        "scan x^2-a a=2..3 --output \"{}\" --resume",
        path.display()
    ));
    assert!(
        run.err.starts_with("2 members: 2 irreducible"),
        "{}",
        run.err
    );
    assert_eq!(
        fs::read_to_string(&path).unwrap(),
        "kept\na = 3: d_K = 12, index = 1\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_clear_error() {
    let run = montes("scan x^3+a a=1..100000 --output /dev/full");
    assert!(
        run.code == 1 && run.err.contains("cannot write /dev/full: No space left"),
        "{}",
        run.err
    );
}

#[test]
fn a_checkpoint_does_not_vouch_for_another_scans_file() {
    let folder = tempfile::tempdir().unwrap();
    let (path, checkpoint) = (
        folder.path().join("scan"),
        folder.path().join("scan.checkpoint"),
    );
    let resume = || {
        montes(&format!(
            "scan x^3+a a=2..40 --output \"{}\" --resume",
            path.display()
        ))
    };
    assert_eq!(resume().code, 0);
    let (own, with_digest) = (
        fs::read_to_string(&path).unwrap(),
        fs::read_to_string(&checkpoint).unwrap(),
    );
    let mut without: serde_json::Value = serde_json::from_str(&with_digest).unwrap();
    without.as_object_mut().unwrap().remove("crc32").unwrap();
    for stored in [with_digest, without.to_string()] {
        let longer = montes("scan x^3+a a=2..90").out;
        for (content, code) in [
            (montes("scan x^5+a a=2..90").out, 2),
            (own.replace("40", "41"), 2),
            (longer, 2),
            (own.clone(), 0),
        ] {
            fs::write(&checkpoint, &stored)
                .and_then(|()| fs::write(&path, &content))
                .unwrap();
            assert_eq!(
                (resume().code, fs::read_to_string(&path).unwrap()),
                (code, content)
            );
        }
    }
}

#[test]
fn lists_steps_exponents_and_one_prime() {
    let found = montes("scan x^n+ax+n n=3..5:2 a=7,-1,2..0:-2 -p 3 --format json").json();
    let members: Vec<_> = found
        .iter()
        .map(|member| member["polynomial"].as_str().unwrap())
        .collect();
    assert_eq!(
        members[..5],
        [
            "x^3 + 7*x + 3",
            "x^3 - x + 3",
            "x^3 + 2*x + 3",
            "x^3 + 3",
            "x^5 + 7*x + 5"
        ]
    );
    for (member, f) in found.iter().zip(members) {
        assert_eq!(
            member["primes"],
            crate::shell::answer(&format!("local \"{f}\" -p 3"))["primes"]
        );
    }
    for range in ["a=1,000", "a=1,3..9", "a=1..9:0", "a=1..9:-1"] {
        assert_eq!(montes(&format!("scan x^2-a {range}")).code, 2, "{range}");
    }
}

#[test]
fn a_latex_scan_of_the_first_release_is_finished_in_its_own_style() {
    let folder = tempfile::tempdir().unwrap();
    let (path, start) = (
        folder.path().join("scan.tex"),
        "$a = 2$: $d_K = 8$, $\\mathrm{index} = 1$\\par\n",
    );
    std::fs::write(&path, start).unwrap();
    assert_eq!(
        montes(&format!(
            "scan x^2-a a=2..4 --format latex --resume --output {}",
            path.display()
        ))
        .code,
        0
    );
    let rest = "$a = 3$: $d_K = 12$, $\\mathrm{index} = 1$\\par\n$a = 4$: reducible\\par\n";
    assert_eq!(
        std::fs::read_to_string(path).unwrap(),
        [start, rest].concat()
    );
}
