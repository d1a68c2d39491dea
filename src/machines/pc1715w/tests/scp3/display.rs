//! The screen and the fonts.

use super::*;
use crate::outside::font::Font;
use crate::outside::picture::Dot;

impl Scp {
    fn start_display(&mut self) {
        self.out(0x19, &[0x00]);
        self.out(0x18, &[0x4F, 0x57, 0x6B, 0x6D]);
        self.out(0x19, &[0x80]);
        self.out(0x18, &[0x7F, 0x3F]);
        self.out(0x19, &[0x20]);
        self.out(0x1A, &[0x00]);
    }

    /// The first two lines of a cell in the top row.
    fn glyph(&mut self, column: usize) -> [u8; 2] {
        self.wait(50);
        let picture = self.0.screen().unwrap().picture();
        let dots = |line: usize| picture.dots[640 * line + 8 * column..][..8].iter();
        [1, 2].map(|line| dots(line).fold(0, |bits, &dot| bits << 1 | u8::from(dot != Dot::Dark)))
    }
}

#[test]
fn its_screen_has_24_rows_of_80_at_51_hertz() {
    let mut scp = Scp::new(Wiring::default());
    fill(&mut scp.0, 0, 0x3000, &[b' '; 1920]);
    for (address, text) in [(0x3000, b"first"), (0x3050, b"next "), (0x377B, b"last.")] {
        fill(&mut scp.0, 0, address, text);
    }
    scp.start_display();
    scp.wait(50);
    let screen = scp.0.screen().unwrap();
    assert_eq!(screen.text(), format!("first\nnext{}{:>80}\n", "\n".repeat(22), "last."));
    assert_eq!((screen.picture().width, screen.picture().height), (640, 288));

    // With its interrupt enabled, the 8275's status shows each frame's end.
    let mut frames = 0;
    for _ in 0..2000 {
        scp.0.board.now += millis(10);
        frames += usize::from(scp.input(0x19) & 0x20 != 0);
    }
    assert!((1025..=1027).contains(&frames), "{frames} frames in 20 s");
}

#[test]
fn loadcs_stops_the_display_and_loads_a_font_that_port_1a_and_gpa0_choose() {
    let mut scp = Scp::new(Wiring::default());
    fill(&mut scp.0, 0, 0x3000, &[b'A', 0x84, b'A']);
    scp.start_display();
    let statuses = [0x40, 0x20].map(|command| {
        scp.out(0x19, &[command]);
        scp.input(0x19) & 0x04
    });
    assert_eq!((statuses, scp.glyph(0)), ([0x00, 0x04], [0, 0]));
    for (font, lines) in [(0x2000, [0x18, 0x24]), (0x2800, [0x80, 0x03])] {
        fill(&mut scp.0, 0, font + 128 + 0x41, &lines[..1]);
        fill(&mut scp.0, 0, font + 256 + 0x41, &lines[1..]);
    }
    assert_eq!([scp.glyph(0), scp.glyph(2)], [[0x18, 0x24], [0x80, 0x03]]);
    scp.out(0x1A, &[0x10]);
    assert_eq!([scp.glyph(0), scp.glyph(2)], [[0x80, 0x03], [0x18, 0x24]]);
}

#[test]
fn its_loader_copies_a_font_from_its_own_code_in_bank_0() {
    let mut scp = Scp::new(Wiring::default());
    fill(&mut scp.0, 1, 0x4D78, Font::Cyrillic.rom());
    scp.out(0x24, &[0x00]);
    scp.run(b"\x21\x78\x4D\x11\x00\x20\x01\x00\x08\xED\xB0");
    assert_eq!(scp.0.screen().unwrap().fonts()[0], Font::Cyrillic);
    assert_eq!(memory(&scp.0, 1, 0x2000, 2048), [0; 2048]);
}

#[test]
fn its_banner_is_inverse_from_an_attribute_that_takes_a_cell() {
    let mut scp = Scp::new(Wiring::default());
    fill(&mut scp.0, 0, 0x2000 + 128 + 0x41, &[0x18]);
    fill(&mut scp.0, 0, 0x3000, &[0x90, b'A', 0x80, b'A']);
    scp.start_display();
    assert_eq!([scp.glyph(1), scp.glyph(3)], [[0xE7, 0xFF], [0x18, 0x00]]);
}

#[test]
fn its_cursor_is_a_block_that_does_not_blink() {
    let mut scp = Scp::new(Wiring::default());
    scp.start_display();
    scp.out(0x19, &[0x80]);
    scp.out(0x18, &[5, 0]);
    for _ in 0..10 {
        assert_eq!([scp.glyph(4), scp.glyph(5)], [[0x00; 2], [0xFF; 2]]);
    }
}
