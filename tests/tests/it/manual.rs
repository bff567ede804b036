//! The examples in the README and the docs.

use crate::shell::{command, finish, words};
use std::path::Path;

/// Runs each `$ montes` line of the `console` blocks. What follows it must be its output, where a
/// line of three dots stands for any lines.
#[test]
fn every_example_prints_what_the_manual_shows() {
    let (root, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")).join(".."),
        tempfile::tempdir().unwrap(),
    );
    let pages = std::fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
    {
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text
            .split("```console\n")
            .skip(1)
            .map(|rest| rest.split_once("```").unwrap().0);
        for example in blocks.flat_map(|block| block.split("$ montes ").skip(1)) {
            let (line, shown) = example.split_once('\n').unwrap();
            let mut command = command(&words(line));
            command.current_dir(&folder);
            let run = finish(command, "");
            let printed = run.out + &run.err;
            let (mut rest, pieces) = (&printed[..], shown.split("...\n"));
            for (i, piece) in pieces.enumerate() {
                let at = rest.find(piece).filter(|&at| i > 0 || at == 0);
                rest = &rest[at.unwrap_or_else(|| {
                    panic!("{}: montes {line} prints\n{printed}", page.display())
                }) + piece.len()..];
            }
            assert!(
                rest.is_empty() || shown.ends_with("...\n"),
                "{}: montes {line} prints\n{printed}",
                page.display()
            );
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} examples were found");
}
