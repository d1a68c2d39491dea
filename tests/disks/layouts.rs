//! Disks that say little about their layout.

use crate::common::Desk;
use crate::{BOOT, assert_has, noise};

#[test]
fn the_first_file_goes_onto_a_new_disk_without_a_word() {
    let desk = Desk::new();
    desk.write("x", "x");
    for layout in ["800k", "780k", "400k", "200k", "190k", "185k"] {
        desk.disk(&format!("new {layout} --layout {layout}"));
        assert_eq!(desk.try_disk(&format!("put {layout} x")), (0, String::new(), String::new()));
        assert!(desk.disk(&format!("ls {layout}")).ends_with(&format!("layout {layout}\n")));
    }
}

#[test]
fn a_new_raw_disk_takes_a_file_though_other_tracks_would_give_the_same_size() {
    let desk = Desk::new();
    desk.write("x", "x");
    for layout in ["180k", "171k", "168k", "616k", "616k-512", "600k", "308k-8in", "296k"] {
        desk.disk(&format!("new {layout} --layout {layout}"));
        assert_eq!(desk.try_disk(&format!("put {layout} x")), (0, String::new(), String::new()));
        assert_has(&desk.disk(&format!("ls {layout} --layout {layout}")), "1 file");
    }
}

#[test]
fn an_empty_file_as_mkfs_cpm_leaves_it_has_the_layout_of_its_length() {
    let desk = Desk::new();
    desk.write("x", "x");
    for (tracks, directory_at) in [(2, 0), (5, 4 * 5120)] {
        desk.write("a.img", vec![0xE5; tracks * 5120]);
        desk.disk("put a.img x");
        assert_eq!(&desk.read("a.img")[directory_at..][..3], b"\0X ");
    }
}

#[test]
fn a_wrong_layout_does_not_put_files_over_other_data() {
    let desk = Desk::new();
    desk.write("x", "x");
    desk.disk("new a.imd --system");
    let before = desk.read("a.imd");
    assert_has(&desk.refusal("put a.imd x --layout 800k"), "other data where layout 800k");
    assert_has(&desk.refusal("put a.imd x --layout 624k"), "layout 624k is unreadable");
    assert!(desk.read("a.imd") == before);
}

/// An AnaDisk dump of the first cylinders of a raw image with sectors of 1024 bytes.
fn dump(raw: &[u8], cylinders: usize, sides: usize) -> Vec<u8> {
    let sector = |(index, data): (usize, &[u8])| {
        let [c, h, r] = [index / 5 / sides, index / 5 % sides, index % 5 + 1].map(|n| n as u8);
        [&[c, h, c, h, r, 3, 0, 4], data].concat()
    };
    raw.chunks(1024).take(cylinders * sides * 5).enumerate().flat_map(sector).collect()
}

#[test]
fn a_capture_that_ends_early_is_no_40_track_disk() {
    let desk = Desk::new();
    desk.write("data", noise(1, 20_480));
    for (layout, sides) in [("780k", 2), ("390k", 1), ("190k", 1)] {
        desk.disk(&format!("new a.img --force --system --layout {layout}"));
        desk.disk("put a.img data");
        desk.write("part", dump(&desk.read("a.img"), 30, sides));
        assert_has(&desk.disk("ls part"), &format!("layout {layout}"));
        desk.disk("get part DATA copy");
        assert!(desk.read("copy") == desk.read("data"), "{layout}");
        desk.script(&["--disk", "part"], &format!("{BOOT}type \"DIR\\r\"\nwait \"XMODEM\""));
    }
}
