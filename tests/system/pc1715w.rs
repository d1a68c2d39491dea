//! The system on the 1715W: its 8272 driver, its RAM disk and its screen.

use crate::bench::{Bench, Script, WITH_B, assert_shows, random_bytes};
use crate::common::{corpus, of_the_release};

/// Later runs are on a 1715W with such drives.
fn fit(bench: &Bench, drive: &str) {
    let drives = format!("a.model = '{drive}'\nb.model = '{drive}'");
    bench.write("r1715.toml", format!("machine = 'pc1715w'\n[floppy]\n{drives}"));
}

fn with_disk(layout: &str) -> Bench {
    let bench = Bench::with_disk(layout);
    fit(&bench, "k5601");
    bench
}

#[test]
fn files_go_through_the_ram_disk_which_outlasts_a_reset_but_not_the_power() {
    let (bench, data) = (with_disk("800k"), random_bytes(1, 188));
    bench.put("b.img", "BIG", &data);
    let script = Script::at_prompt().command("FREE E:").screen().command("COPY B:BIG E:");
    let script = script.line("reset").line("run 4").command("COPY E:BIG B:BACK").line("power");
    let output = bench.run(&WITH_B, &script.wait("A>").command("DIR E:").screen());
    assert_shows(&output, &["188 KB free", "No file."]);
    assert!(bench.get("b.img", "BACK") == data);
}

#[test]
fn a_disk_that_it_formats_boots_it_and_works_on_the_1715() {
    for (drive, size, free) in [("k5601", "624", "618 KB free"), ("k5600.10", "", "187 KB free")] {
        let bench = Bench::new();
        bench.disk(&["new", "a.img", "--system", "--machine", "pc1715w", "--layout", "190k"]);
        bench.new_disk("b.hfe", "148k");
        fit(&bench, drive);
        let script = Script::at_prompt().keys(&format!("FORMAT B: {size} /S\r")).wait("(Y/N)?");
        let script = script.keys("y").wait("The disk is ready.").command("COPY FREE.COM B:");
        bench.run(&["--disk", "a.img", "--disk", "b.hfe"], &script);
        bench.run(&["--disk", "b.hfe"], &Script::at_prompt().command("FREE").wait(free));
        let script = Script::at_prompt().command("B:FREE B:").wait(free);
        bench.write("r1715.toml", "");
        bench.run(&["--disk", "builtin", "--disk", "b.hfe"], &script);
    }
}

#[test]
fn missing_protected_and_damaged_disks_are_reported() {
    let bench = with_disk("780k");
    bench.put("b.img", "BAD", "bad text");
    bench.disk(&["convert", "b.img", "b.imd"]);
    let mut image = bench.read("b.imd");
    let data = image.windows(8).position(|bytes| bytes == b"bad text").unwrap();
    image[data - 1] = 5; // ImageDisk's sector type "data with a CRC error"
    bench.write("b.imd", image);
    let script = Script::at_prompt().keys("DIR B:\r").wait("B: has no disk.");
    let script = script.line("insert B b.imd").keys("r").wait("B: BAD");
    let script = script.keys("TYPE B:BAD\r").wait("B: has a damaged sector.").keys("c");
    let script = script.keys("SAVE 1 B:X\r").wait("B: is write-protected.").keys("c");
    bench.run(&["--read-only"], &script.until_prompt());
}

#[test]
fn what_programs_draw_reaches_the_display_card() {
    let bench = with_disk("800k");
    let script = Script::at_prompt().keys("TOUR\r").wait("tour of the robotron 1715W");
    let script = script.keys("  ").wait("| bank 0    | bank 1").keys(" ").wait("Größe");
    let script = script.keys("\x1B").until_prompt().keys("EDIT B:NEW\r").wait("NEW");
    bench.run(&WITH_B, &script.line("run 2").keys("some words").wait("some words"));
}

#[test]
fn both_lines_run_at_9600_baud() {
    let script = Script::at_prompt().command("\x10DIR").line("show printer").line("show v24");
    let bench = with_disk("800k");
    assert_shows(&bench.run(&["--printer", "paper.txt"], &script), &["9600 Bd", "9600 Bd"]);
    assert_shows(&String::from_utf8(bench.read("paper.txt")).unwrap(), &["HELP", "XMODEM"]);
}

#[test]
fn states_rewinding_and_recordings_hold_in_the_middle_of_a_transfer() {
    let bench = with_disk("800k");
    let look = "until 30000000\nregisters\nshow\nscreen\nbank 2\npeek 1000 4000\nbank off\n";
    let start = "wait \"A>\"\ntype \"COPY *.COM E:\\r\"\nrun 0.7\nwatch out 1d if value == 80\nc\n\
        delete all\nrun 0.05\nsave mid.state\nshow dma\nclock\n";
    let first = bench.script(&["--record", "run.txt"], &format!("{start}{look}"));
    let (dma, end) = first.split_once("AF'=").unwrap();
    assert_shows(dma, &["dma:\n  enabled"]);
    let recording = String::from_utf8(bench.read("run.txt")).unwrap();
    for way in ["load mid.state\n", "load mid.state\nrun 9\nrewind 8.9\n", &recording] {
        assert!(bench.script(&[], &format!("{way}{look}")).ends_with(end), "{way}");
    }
}

/// The machine that is advised for a disk in drive A.
fn advice(bench: &Bench, machine: &str, disk: &str) -> Option<String> {
    let arguments = ["--machine", machine, "--read-only", "--disk", disk];
    let (status, _, errors) = bench.try_script(&arguments, "run 0.01");
    assert_eq!(status, 0, "{errors}");
    errors.split_once("try --machine ").map(|(_, name)| name.trim().into())
}

#[test]
fn a_system_disk_of_another_machine_names_the_one_to_try() {
    let (bench, machines) = (Bench::with_disk("780k"), ["pc1715", "pc1715w", "k1520"]);
    for owner in machines {
        let image = format!("{owner}.img");
        bench.disk(&["new", &image, "--system", "--machine", owner]);
        for machine in machines {
            assert_eq!(advice(&bench, machine, &image), (machine != owner).then(|| owner.into()));
        }
    }
    assert_shows(&bench.disk(&["info", "pc1715w.img"]), &["no: its system was made for --machine"]);
    let release = of_the_release("system.img.gz");
    let advised = machines.map(|machine| advice(&bench, machine, release.to_str().unwrap()));
    assert_eq!(advised, [None, Some("pc1715".into()), Some("pc1715".into())]);
    assert_eq!(advice(&bench, "pc1715w", "b.img"), None);

    // As a disk for data it gets no advice, until it is started.
    let errors = |script: &str| bench.try_script(&[], &format!("insert A pc1715w.img\n{script}")).2;
    assert_eq!(errors(""), "");
    assert_shows(&errors("reset"), &["pc1715w.img: its system", "try --machine pc1715w"]);
}

#[test]
#[ignore = "needs the corpus"]
fn real_disks_get_advice_only_if_one_of_our_machines_starts_them() {
    for (disk, expected) in [("udos1715.img", Some("pc1715")), ("scpx-780k.hfe", None)] {
        let advised = advice(&Bench::new(), "pc1715w", corpus(disk).to_str().unwrap());
        assert_eq!(advised.as_deref(), expected);
    }
}
