//! Follows `docs/tutorial.md`, one fenced block after another.
//!
//! | Block | Meaning |
//! | --- | --- |
//! | `csv FILE` | The reader saves it. |
//! | `diff FILE` | The reader makes that edit. |
//! | `pack FILE` | The file now holds just that. |
//! | `sh` | The reader runs each line. |
//! | `text` | Lines that the block before prints, or their beginnings. It fails if one is an error, and only then. |
//! | `yaml` | Steps for CI. They are run again after each later block. |

use std::fs;

use crate::support::{Folder, Run, repository};

struct Block<'a> {
    kind: &'a str,
    file: &'a str,
    body: &'a str,
}

fn blocks(page: &str) -> Vec<Block<'_>> {
    let fenced = page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap());
    let block = |(head, body)| {
        let (kind, file) = str::split_once(head, ' ').unwrap_or((head, ""));
        Block { kind, file, body }
    };
    fenced.map(block).collect()
}

/// Runs a line of a shell in which only double quotes are special.
fn run(folder: &Folder, command: &str) -> Run {
    let mut words = Vec::new();
    for (index, part) in command.strip_prefix("packspec ").expect(command).split('"').enumerate() {
        if index % 2 == 1 { words.push(part) } else { words.extend(part.split_whitespace()) }
    }
    folder.run(&words)
}

fn follow_commands(folder: &Folder, commands: &str, shown: &str) {
    let status = i32::from(shown.contains("error:") || shown.contains("error["));
    let runs = commands.lines().map(|command| run(folder, command).exits(status));
    let printed: String = runs.map(|run| run.stdout + &run.stderr).collect();
    for line in shown.lines() {
        assert!(printed.lines().any(|it| it.starts_with(line)), "{commands}gives no {line:?} in:\n{printed}");
    }
}

fn edit(folder: &Folder, Block { file, body, .. }: &Block<'_>) {
    let side = |sign| body.lines().filter_map(|line| line.strip_prefix(sign)).collect::<Vec<&str>>().join("\n");
    let text = folder.read(file);
    assert_eq!(text.matches(&side('-')).count(), 1, "{body}does not apply to:\n{text}");
    folder.write(file, text.replace(&side('-'), &side('+')));
}

/// Whether the steps pass on a checkout of the reader's two files.
fn passes_ci(folder: &Folder, steps: &str) -> bool {
    let (checkout, files) = (Folder::new(), ["parts.csv", "cupboard.pack"]);
    files.iter().for_each(|file| checkout.write(file, folder.bytes(file)));
    steps.lines().all(|step| match step.strip_prefix("- run: ").expect(step) {
        "git diff --exit-code" => files.iter().all(|file| checkout.bytes(file) == folder.bytes(file)),
        command => run(&checkout, command).status == 0,
    })
}

#[test]
fn the_tutorial_goes_as_it_says() {
    let page = fs::read_to_string(repository("docs/tutorial.md")).unwrap().replace("\r\n", "\n");
    let (folder, blocks) = (Folder::new(), blocks(&page));
    let (mut blocks, mut steps, mut verdicts) = (blocks.iter().peekable(), None, Vec::new());
    while let Some(block) = blocks.next() {
        match block.kind {
            "csv" => folder.write(block.file, block.body),
            "diff" => edit(&folder, block),
            "pack" => assert_eq!(folder.read(block.file), block.body),
            "sh" => {
                let shown = blocks.next_if(|next| next.kind == "text");
                follow_commands(&folder, block.body, shown.map_or("", |shown| shown.body));
            }
            "yaml" => steps = Some(block.body),
            other => panic!("nothing checks this `{other}` block:\n{}", block.body),
        }
        verdicts.extend(steps.map(|steps| passes_ci(&folder, steps)));
    }
    // From the edit of the list until that of the budget, CI fails.
    assert_eq!(verdicts, [true, false, false, false, false, true, true]);
    for file in ["plan.pdf", "labels.pdf"] {
        assert!(folder.bytes(file).starts_with(b"%PDF-"), "{file}");
    }
    assert_eq!(folder.read("cupboard.pack").matches("Shelf at (").count(), 8);
}
