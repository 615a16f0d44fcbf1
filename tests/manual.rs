//! The manual's examples run, and its links and flags exist.

use std::fs;
use std::path::PathBuf;

use crate::support::{Project, has, root};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        docs.chain([root().join("README.md")]).filter(|path| path.extension().is_some_and(|end| end == "md"));
    pages.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block's language and text.
fn blocks(page: &str) -> Vec<(&str, &str)> {
    page.split("\n```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')).collect()
}

/// A project with each Python block whose first line names its file, as `# form.py` does.
fn with_programs(blocks: &[(&str, &str)]) -> Project {
    let project = Project::new();
    for (_, text) in blocks.iter().filter(|(language, _)| *language == "python") {
        let name =
            text.lines().next().and_then(|line| line.strip_prefix("# ")).filter(|name| name.ends_with(".py"));
        name.into_iter().for_each(|name| _ = project.write(name, text));
    }
    project
}

#[test]
fn every_script_passes_and_gives_the_frames_shown_after_it() {
    let mut compared = 0;
    for (path, page) in pages() {
        let blocks = blocks(&page);
        for (index, (_, script)) in blocks.iter().enumerate().filter(|(_, (language, _))| *language == "keys")
        {
            let mut needed =
                script.lines().filter_map(|line| line.strip_prefix("needs ")).flat_map(str::split_whitespace);
            if !needed.all(has) {
                continue;
            }
            let ran = with_programs(&blocks).write("example.keys", script).keyproof(&["run", "example.keys"]);
            assert_eq!(ran.code, Some(0), "{}:\n{}", path.display(), ran.text);
            if let Some(("frames", frames)) = blocks.get(index + 1) {
                assert_eq!(ran.stdout.trim_end(), *frames, "{}", path.display());
                compared += 1;
            }
        }
    }
    assert!(compared >= 2, "the examples were not found");
}

#[test]
fn every_command_and_flag_in_an_example_exists() {
    let mut checked = 0;
    for (path, page) in pages() {
        let examples = blocks(&page).into_iter().filter(|(language, _)| *language == "sh");
        for line in
            examples.flat_map(|(_, text)| text.lines()).filter_map(|line| line.strip_prefix("keyproof "))
        {
            let words = keyproof::internal::text::split_words(line.split(" #").next().unwrap()).unwrap();
            let mut words = words
                .iter()
                .map(|word| str::from_utf8(word).unwrap())
                .take_while(|word| !["--", "|", ">"].contains(word));
            let help = Project::new().keyproof(&["help", words.next().unwrap()]).exits(0).text;
            for flag in words.filter(|word| word.starts_with("--")) {
                assert!(help.contains(flag.split('=').next().unwrap()), "{}: {line}", path.display());
            }
            checked += 1;
        }
    }
    assert!(checked > 0, "the examples were not found");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| -> String {
        let kept = heading
            .trim_start_matches('#')
            .trim()
            .chars()
            .filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for (path, page) in pages() {
        let prose: String = page.split("\n```").step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0)) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == heading)
            };
            let leads_somewhere =
                link.starts_with("https:") || target.exists() && (heading.is_empty() || has_heading());
            assert!(leads_somewhere, "{}: {link}", path.display());
        }
    }
}
