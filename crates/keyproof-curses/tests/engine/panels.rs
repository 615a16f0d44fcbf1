//! The stack of panels.

use keyproof_curses::{Error, Panel};

use crate::rig::*;

fn panel(rig: &Rig, text: &str, col: usize) -> Panel {
    let window = rig.screen.new_window(size(1, 4), (0, col)).unwrap();
    window.insert_str(text);
    rig.screen.new_panel(&window).unwrap()
}

fn shown(rig: &Rig) -> String {
    rig.screen.stage_panels();
    rig.screen.update().unwrap();
    rig.shown()
}

#[test]
fn the_order_of_the_stack_decides_what_is_seen() {
    let rig = rig().showing("........");
    let (a, b) = (panel(&rig, "aaaa", 1), panel(&rig, "bbbb", 3));
    assert_eq!(shown(&rig), ".aabbbb.");
    b.lower();
    assert_eq!((shown(&rig), rig.screen.panels()), (".aaaabb.".into(), vec![b.clone(), a.clone()]));
    a.hide();
    assert_eq!((shown(&rig), a.is_hidden()), ("...bbbb.".into(), true));
    b.set_position((0, 0)).unwrap();
    assert_eq!(shown(&rig), "bbbb....");
}

#[test]
fn drawing_underneath_shows_only_once_the_panel_is_dropped() {
    let rig = rig();
    let cover = panel(&rig, "####", 0);
    shown(&rig);
    rig.window.add_str("under").unwrap();
    assert_eq!(shown(&rig), "####r");
    drop(cover);
    assert_eq!(shown(&rig), "under");
}

#[test]
fn a_wide_character_that_was_half_covered_comes_back_whole() {
    let rig = rig().showing("日本語日");
    let cover = panel(&rig, "####", 1);
    assert_eq!(shown(&rig), " #### 日");
    cover.hide();
    assert_eq!(shown(&rig), "日本語日");
}

#[test]
fn a_pad_is_no_panel() {
    let screen = rig().screen;
    assert!(matches!(screen.new_panel(&screen.new_pad(size(1, 1)).unwrap()), Err(Error::WrongKind(_))));
}
