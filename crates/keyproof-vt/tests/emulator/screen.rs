use std::hash::{BuildHasher, RandomState};

use keyproof_vt::{Position, Size};

use crate::fed;

#[test]
fn screens_that_look_the_same_are_equal_and_hash_alike() {
    let pairs = [
        ("", "   \r"),
        ("␛[31mx", "␛[38;5;1mx"),
        ("a b", "a␛[1;31m ␛[mb"),
        ("␛[44m␛[K", "␛[44m     \r"),
        ("─", "␛(0q"),
        ("x", "␛[1\"q␛[58;5;1mx"),
        ("e\u{301}", "a\u{300}\re\u{301}"),
        ("␛]8;;b␛\\x", "␛]8;;a␛\\␛]8;id=1;b␛\\x"),
    ];
    let hasher = RandomState::new();
    for (one, other) in pairs {
        let [one, other] = [one, other].map(|output| fed(5, 2, output).screen());
        assert_eq!(one, other);
        assert_eq!(hasher.hash_one(one), hasher.hash_one(other));
    }
}

#[test]
fn screens_that_look_different_are_not_equal() {
    for output in ["x\r", "␛[7m \r", "␛[4m \r", "␛[41m␛[K", "␛[C", "␛[?25l", "␛]8;;a␛\\ \r"] {
        assert_ne!(fed(5, 2, output).screen(), fed(5, 2, "").screen(), "{output}");
    }
}

#[test]
fn rows_are_right_trimmed_and_cells_cover_every_column() {
    let screen = fed(4, 2, "日␛[44m ").screen();
    assert_eq!(screen.to_string(), "日\n");
    assert_eq!(screen.cells(0).map(|cell| cell.width()).collect::<Vec<_>>(), [2, 0, 1, 1]);
    assert_eq!(screen.cells(2).count(), 0);
    assert_eq!(screen.cell(Position::new(0, 4)), None);
}

#[test]
fn masking_hides_text_and_style_and_both_halves() {
    let mut screen = fed(5, 2, "␛[1m日a\r").screen();
    for (row, col) in [(0, 1), (0, 2), (1, 3), (9, 9)] {
        screen.mask(Position::new(row, col), '#');
    }
    assert_eq!(screen, fed(5, 2, "###\n#␛[H").screen());
}

#[test]
fn sizes_and_positions_are_parsed_or_refused_with_the_reason() {
    assert_eq!("132X50".parse(), Ok(Size::new(132, 50)));
    assert_eq!("3,4".parse(), Ok(Position::new(3, 4)));
    let refusal = |text: &str| text.parse::<Size>().unwrap_err().to_string();
    assert_eq!(refusal("80"), "`80` is not a size: write COLSxROWS, such as 80x24");
    assert_eq!(refusal("0x24"), "size 0x24 is out of range: a screen is from 1x1 to 1000x1000");
    assert!(refusal("99999999999x1").contains("out of range"));
    assert!("-1,2".parse::<Position>().is_err());
    assert!("1000,2".parse::<Position>().is_err());
}
