//! `keyproof run --svg` and `--cast`.

use keyproof_vt::{Emulator, Size};
use roxmltree::Document;
use serde_json::{Value, json};

use crate::browser::Browser;
use crate::ci::HOSTILE;
use crate::support::{Project, has, root};

const TWO_FRAMES: &str = "run cat\nsize 8x3\ntype \"one\"\nsnap first\ntype \" two\"\nsnap\n";

/// The picture of what a program writes, as `a.svg`.
fn picture(project: &Project, output: &str) -> String {
    project.write("text", output).write("a.keys", "run cat text\ncopy text\nsize 40x3\n");
    project.keyproof(&["run", "--svg", "a.svg", "a.keys"]).exits(0);
    project.read("a.svg")
}

fn words(svg: &str) -> String {
    let svg = Document::parse(svg).unwrap();
    svg.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect()
}

#[test]
fn the_readme_s_picture_is_what_the_product_makes() {
    if has("ratatui-todo") {
        let (project, script) = (Project::new(), root().join("fixtures/ratatui/picture.keys"));
        project.keyproof(&["run", "--svg", "todo.svg", script.to_str().unwrap()]).exits(0);
        let committed = std::fs::read_to_string(root().join("docs/images/todo.svg")).unwrap();
        assert_eq!(
            project.read("todo.svg"),
            committed,
            "the first lines of picture.keys say how to remake it"
        );
    }
}

#[test]
fn the_picture_is_of_the_last_frame_or_the_one_named() {
    let project = Project::new();
    project.write("a.keys", TWO_FRAMES);
    for (frame, wanted) in
        [(&[][..], "one two"), (&["--frame", "first"], "one"), (&["--frame", "2"], "one two")]
    {
        project
            .keyproof(&[&["run", "a.keys", "--svg", "a.svg"], frame].concat())
            .exits(0)
            .says("frame first");
        assert_eq!(words(&project.read("a.svg")), wanted);
    }
    let ran = project.keyproof(&["run", "a.keys", "--svg", "a.svg", "--frame", "last"]);
    ran.exits(2).says("no frame `last`; it takes `first`, `2`");
    assert_eq!(words(&project.read("a.svg")), "one two");
    project.keyproof(&["run", "a.keys", "--frame", "first"]).exits(2).says("--svg");
}

#[test]
fn without_a_frame_or_after_a_failure_the_picture_is_of_the_last_screen() {
    let project = Project::new();
    project
        .write("a.keys", "run echo hi\nexpect \"hi\"\n")
        .keyproof(&["run", "a.keys", "--svg", "a.svg"])
        .exits(0);
    assert_eq!(words(&project.read("a.svg")), "hi");
    project.write("a.keys", format!("{TWO_FRAMES}press Kill x Eof Eof\nexpect exit 1\n"));
    project.keyproof(&["run", "a.keys", "--svg", "a.svg", "--cast", "a.cast"]).exits(1);
    assert_eq!(words(&project.read("a.svg")), "xx");
    assert!(project.has("a.cast"));
}

#[test]
fn styles_become_colours_and_attributes() {
    let svg =
        picture(&Project::new(), "\x1b[1;31ma\x1b[0;3;38;2;1;2;3mb\x1b[0;7;32mc\x1b[0;2md\x1b[8me\x1b[0;4mf");
    let svg = Document::parse(&svg).unwrap();
    let attribute = |text: &str, name: &str| {
        svg.descendants().find(|node| node.has_tag_name("text") && node.text() == Some(text))?.attribute(name)
    };
    let fills = ["a", "b", "c", "d", "e"].map(|text| attribute(text, "fill"));
    assert_eq!(fills, [Some("#ff0000"), Some("#010203"), Some("#000000"), Some("#727272"), None]);
    assert_eq!([attribute("a", "font-weight"), attribute("b", "font-style")], [Some("bold"), Some("italic")]);
    let paths: Vec<&str> = svg.descendants().filter_map(|node| node.attribute("d")).collect();
    assert_eq!(paths, ["M18 0h9v19h-9z", "M54 0h9v19h-9z", "M45 16.5h9"], "reverse, cursor and underline");
}

#[test]
fn lines_meet_at_the_edges_of_their_cells_and_survive_scaling() {
    let svg = picture(&Project::new(), "\x1b[?25l──┐\n  │");
    let svg = Document::parse(&svg).unwrap();
    let paths: Vec<&str> = svg.descendants().filter_map(|node| node.attribute("d")).collect();
    assert_eq!(paths, ["M0 9h18v1h-18z", "M18 9h5v1h-5zM22 9h1v10h-1z", "M22 0h1v19h-1z"]);
    assert!(!svg.descendants().any(|node| node.has_attribute("shape-rendering")));
}

#[test]
fn text_from_programs_and_file_names_stays_text_in_svg() {
    let project = Project::new();
    let markup = "</text><script>\"&lt;]]>";
    assert_eq!(words(&picture(&project, markup)), markup);
    let name = format!("{HOSTILE}.keys");
    project.write("text", "a\u{ffff}\u{202e}b").write(&name, "run cat text\ncopy text\n");
    project.keyproof(&["run", "--svg", "a.svg", "--cast", "a.cast", &name]).exits(0);
    let text = project.read("a.svg");
    let svg = Document::parse(&text).unwrap();
    let title = svg.root_element().first_element_child().unwrap().text().unwrap();
    assert!(title.starts_with("<b id=\"x\">&amp;]]><!--\\e]0;"), "{title}");
    assert!(!(text.clone() + &project.read("a.cast")).contains(|c: char| c.is_control() && c != '\n'));
}

#[test]
fn a_browser_puts_each_character_in_its_own_cell() {
    let project = Project::new();
    picture(&project, "a  b日c─┐e\u{301}אבd");
    let Some(mut browser) = Browser::open(&project.path("a.svg")) else { return };
    let middles = browser.eval(
        "[...document.querySelectorAll('text')].flatMap(text => [...text.textContent].flatMap((c, at) => {
            const { x, width } = text.getExtentOfChar(at);
            return /[ \u{301}]/.test(c) ? [] : `${c} ${Math.round((x + width / 2) / 4.5) / 2}`;
        })).join(', ')",
    );
    assert_eq!(middles, "a 0.5, b 3.5, 日 5, c 6.5, ─ 7.5, ┐ 8.5, e 9.5, א 10.5, ב 11.5, d 12.5");
}

#[test]
fn a_cast_replays_to_the_same_screen_at_a_pace_that_can_be_watched() {
    let project = Project::new();
    // The second `printf` waits for a key, so `日` is split between two reads.
    let program = r#"run sh -c 'stty -echo; printf "\033[31m\346"; read x; printf "\227\245$x"; read x'"#;
    project
        .write("a.keys", format!("{program}\nsize 9x2\nterm vt100\ntype \"ab\\n\"\nresize 7x3\nsnap end\n"));
    project.keyproof(&["run", "a.keys", "--cast", "a.cast"]).exits(0).says("│日ab   │");
    let lines: Vec<Value> = project.read("a.cast").lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(
        lines[0],
        json!({"version": 2, "width": 9, "height": 2, "title": "a", "env": {"TERM": "vt100"}})
    );
    let data = |code: &str| -> Vec<&str> {
        lines[1..].iter().filter(|event| event[1] == code).map(|event| event[2].as_str().unwrap()).collect()
    };
    assert_eq!([data("i"), data("r"), data("m")], [&["a", "b", "\r"][..], &["7x3"], &["end"]]);
    let mut emulator = Emulator::new(Size::new(9, 2));
    emulator.feed(data("o").concat().as_bytes());
    assert_eq!(emulator.screen().rows(), ["日ab", ""]);
    let times: Vec<f64> = lines[1..].iter().map(|event| event[0].as_f64().unwrap()).collect();
    assert!(times.is_sorted() && times[times.len() - 1] >= 1.4, "{times:?}");
}
