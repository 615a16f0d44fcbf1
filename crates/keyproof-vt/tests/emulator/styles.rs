use keyproof_vt::Color;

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
