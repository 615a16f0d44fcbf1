use keyproof_vt::{Color, ParseStyleError, Style};

use crate::{fed, style_at};

fn style(parameters: &str) -> String {
    style_at(&fed(5, 2, &format!("␛[{parameters}mx")), 0, 0)
}

#[test]
fn each_attribute_is_set_and_cleared() {
    assert_eq!(style("1;2;3;4;5;7;8;9;53"), "bold dim italic underline blink reverse hidden strike overline");
    assert_eq!(style("1;2;3;4;5;7;8;9;53;22;23;24;25;27;28;29;55"), "");
    assert_eq!(style("1;31;;3"), "italic");
}

#[test]
fn underlines_have_shapes_and_colours() {
    assert_eq!(style("21"), "double-underline");
    assert_eq!(style("4:3;58:5:1"), "curly-underline underline-color=red");
    assert_eq!(style("4:5;58;2;1;2;3;59"), "dashed-underline");
    assert_eq!(style("4;4:0"), "");
    assert_eq!(style("4;3"), "italic underline");
}

#[test]
fn colours_are_read_in_every_form() {
    assert_eq!(style("31;102"), "fg=red bg=bright-green");
    assert_eq!(style("38;5;208;48;5;0;1"), "bold fg=208 bg=black");
    for form in ["48;2;16;32;48", "48:2:16:32:48", "48:2::16:32:48"] {
        assert_eq!(style(&format!("{form};1")), "bold bg=#102030", "{form}");
    }
    assert_eq!(style("31;41;39;49"), "");
}

#[test]
fn a_colour_out_of_range_is_skipped_with_its_parameters() {
    assert_eq!(style("31;38;5;256;38;2;1;2;300;3"), "italic fg=red");
}

#[test]
fn a_private_m_is_not_a_style() {
    assert_eq!(style(">4;1"), "");
}

#[test]
fn styles_are_pushed_and_popped() {
    assert_eq!(style_at(&fed(5, 2, "␛[1m␛[#{␛[0;31m␛[#}x"), 0, 0), "bold");
}

#[test]
fn the_palette_is_xterms() {
    let expected = [[205, 0, 0], [92, 92, 255], [255, 135, 0], [8, 8, 8], [238, 238, 238]];
    assert_eq!([1, 12, 208, 232, 255].map(|index| Color::Indexed(index).rgb().unwrap()), expected);
    assert_eq!(Color::Default.rgb(), None);
}

#[test]
fn styles_and_colours_are_read_as_they_are_written() {
    for color in (0..=255).map(Color::Indexed).chain([Color::Default, Color::Rgb(0, 0xab, 3)]) {
        assert_eq!(color.to_string().parse(), Ok(color));
    }
    for sgr in ["0", "1;2;3;4;5;7;8;9;53", "4:2;91", "4:3;58;5;200", "4:4;48;2;16;32;48", "4:5"] {
        let style = fed(5, 1, &format!("␛[{sgr}mx")).screen().cells(0).next().unwrap().style();
        assert_eq!(style.to_string().parse(), Ok(style));
    }
}

#[test]
fn a_wrong_style_word_is_named() {
    assert_eq!("bold blod".parse::<Style>(), Err(ParseStyleError::UnknownWord("blod".into())));
    for color in ["", "256", "+1", "#123", "#+12345", "#ééé", "bright-9", "pink"] {
        assert_eq!(format!("fg={color}").parse::<Style>(), Err(ParseStyleError::UnknownColor(color.into())));
    }
}

#[test]
fn a_style_has_each_of_its_words_and_no_others() {
    let style: Style = "bold italic fg=red".parse().unwrap();
    let has = |words: &str| style.has(words).unwrap();
    assert_eq!(["", "bold", "fg=1 italic", "bg=default"].map(has), [true; 4]);
    assert_eq!(["dim", "bold fg=default", "fg=blue fg=red"].map(has), [false; 3]);
    assert!(style.has("dim blod").is_err());
}
