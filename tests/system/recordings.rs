//! FM and 8" disks, on the two machines that have an 8272.

use crate::bench::{Bench, Script, WITH_B, assert_shows, random_bytes};
use crate::common::original;

const MACHINES: [&str; 2] = ["pc1715w", "k1520-k5126"];
const W_CLOCK_HZ: f64 = 3_993_600.0;

/// Each layout that the system boots from, with the slowest drive that takes it.
const SYSTEM_LAYOUTS: [(&str, &str); 10] = [
    ("780k", "k5601"),
    ("624k", "k5601"),
    ("390k", "k5600.20"),
    ("308k", "k5600.20"),
    ("190k", "k5600.10"),
    ("185k", "k5600.10"),
    ("148k", "k5600.10"),
    ("168k", "k5600.20"),
    ("600k", "mf6400"),
    ("296k", "mf3200"),
];

fn on(machine: &str) -> Bench {
    let bench = Bench::new();
    bench.write("r1715.toml", format!("machine = '{machine}'"));
    bench
}

fn format(arguments: &str) -> Script {
    Script::at_prompt().keys(&format!("FORMAT B: {arguments}\r")).wait("(Y/N)?").keys("y")
}

/// Returns the longest way to the prompt, in T-states.
fn boot_each_layout(machine: &str, arguments: &[&str]) -> f64 {
    let boot = |(layout, drive): (&str, &str)| {
        let bench = on(machine);
        bench.disk(&["new", "a.img", "--system", "--machine", machine, "--layout", layout]);
        // LD HL,C100h / INC (HL) / RST 0: the command processor has to be loaded again.
        bench.put("a.img", "SPOIL.COM", [0x21, 0x00, 0xC1, 0x34, 0xC7]);
        let script = Script::at_prompt().line("clock");
        let script = script.command("SPOIL").command("SAVE 1 X").command("DIR").wait("FORMAT");
        let arguments = [&["--disk", "a.img", "--drives", drive], arguments].concat();
        let clock = bench.run(&arguments, &script);
        assert_eq!(bench.get("a.img", "X").len(), 256, "{layout}");
        clock.trim().parse::<f64>().unwrap()
    };
    SYSTEM_LAYOUTS.map(boot).into_iter().fold(0.0, f64::max)
}

#[test]
fn the_system_boots_from_each_layout() {
    assert!(boot_each_layout("pc1715w", &[]) < 6.0 * W_CLOCK_HZ);
    boot_each_layout("k1520-k5126", &[]);
}

#[test]
#[ignore = "needs s550.bin in R1715_ORIGINALS"]
fn originals_s550_boots_it_in_each_recording_within_ten_seconds() {
    let rom = original("s550.bin");
    assert!(
        boot_each_layout("pc1715w", &["--boot-rom", rom.to_str().unwrap()]) < 10.0 * W_CLOCK_HZ
    );
}

#[test]
fn no_system_disk_is_made_that_would_not_boot() {
    for (machine, layout) in [("pc1715", "304k"), ("pc1715", "600k"), ("pc1715w", "243k")] {
        let arguments =
            ["disk", "new", "a.img", "--system", "--machine", machine, "--layout", layout];
        let bench = Bench::new();
        let errors = bench.r1715(&arguments).assert().code(2).get_output().stderr.clone();
        let errors = String::from_utf8(errors).unwrap();
        assert_shows(&errors, &[&format!("does not boot from {layout}, only from 780k")]);
    }
}

/// The copy ends in the disk's last block.
#[test]
fn files_pass_both_ways_between_the_guest_and_the_host() {
    let layouts = [
        ("168k", 166),
        ("616k", 612),
        ("600k", 596),
        ("600k-scp", 596),
        ("308k-8in", 306),
        ("296k", 294),
        ("296k-a5120", 294),
        ("250k", 248),
        ("243k", 241),
    ];
    for (machine, (layout, kilobytes)) in MACHINES.into_iter().flat_map(|m| layouts.map(|l| (m, l)))
    {
        let (bench, data) = (on(machine), random_bytes(1, 18));
        let filler = random_bytes(2, kilobytes - 2 * 18);
        bench.new_disk("b.imd", layout);
        bench.put("b.imd", "DATA", &data);
        bench.put("b.imd", "FILLER", &filler);
        let script = Script::at_prompt().command("COPY B:DATA B:TWIN").command("FREE B:");
        bench.run(&["--disk", "builtin", "--disk", "b.imd"], &script.wait("B: 0 KB free"));
        assert!(bench.get("b.imd", "TWIN") == data, "{machine} {layout}");
        assert!(bench.get("b.imd", "FILLER") == filler, "{machine} {layout}");
    }
}

#[test]
fn other_8_inch_layouts_are_refused() {
    for layout in ["486k", "336k", "296k-256", "374k"] {
        let bench = on("pc1715w");
        bench.new_disk("b.imd", layout);
        let script = Script::at_prompt().keys("DIR B:\r").wait("B: has an unknown layout.");
        bench.run(&["--disk", "builtin", "--disk", "b.imd"], &script);
    }
}

/// Each disk had another recording before. FORMAT tells the size of the drive by itself.
#[test]
fn format_makes_the_system_disk_that_the_host_does() {
    let cases = [("800k", "168", "168k"), ("243k", "", "600k"), ("616k", "296", "296k")];
    let on_1715w = [("168k", "624", "624k")].into_iter().chain(cases).map(|it| (MACHINES[0], it));
    for (machine, (before, size, layout)) in on_1715w.chain([(MACHINES[1], cases[1])]) {
        let bench = on(machine);
        bench.new_disk("b.hfe", before);
        let script = format(&format!("{size} /S")).wait("The disk is ready.");
        bench.run(&["--disk", "builtin", "--disk", "b.hfe"], &script.command("COPY FREE.COM B:"));
        assert_shows(&bench.disk(&["info", "b.hfe"]), &[layout]);
        bench.run(&["--disk", "b.hfe"], &Script::at_prompt().command("FREE").wait("KB free"));

        bench.disk(&["convert", "b.hfe", "b.img"]);
        bench.disk(&["new", "a.img", "--system", "--machine", machine, "--layout", layout]);
        assert!(bench.read("b.img")[..9216] == bench.read("a.img")[..9216], "{machine} {layout}");
    }
}

#[test]
fn format_makes_8_inch_data_disks() {
    for (size, free) in [("", "612 KB"), ("250", "248 KB"), ("243", "241 KB")] {
        let bench = on("pc1715w");
        bench.new_disk("b.img", "296k");
        let script = format(size).wait("The disk is ready.").command("FREE B:");
        bench.run(&WITH_B, &script.wait(&format!("{free} free")).command("COPY FREE.COM B:"));
        assert!(bench.get("b.img", "FREE.COM") == bench.get("builtin", "FREE.COM"), "{size}");
    }
}

#[test]
fn format_refuses_a_size_for_the_other_kind_of_drive() {
    for (machine, layout, size) in [(0, "243k", "400"), (0, "400k", "243"), (1, "400k", "600")] {
        let bench = on(MACHINES[machine]);
        bench.new_disk("b.img", layout);
        let before = bench.read("b.img");
        bench.run(&WITH_B, &format(size).wait("disks that do not fit this drive"));
        assert!(bench.read("b.img") == before);
    }
}

#[test]
fn a_failed_write_is_tried_again_only_on_the_same_disk() {
    for (machine, layout) in [(0, "800k"), (0, "168k"), (0, "243k"), (0, "600k"), (1, "600k")] {
        let (bench, data) = (on(MACHINES[machine]), random_bytes(1, 40));
        bench.write("data", &data);
        bench.new_disk("b.img", layout);
        bench.new_disk("other.img", layout);
        bench.put("other.img", "OTHER", random_bytes(2, 60));
        let other = bench.read("other.img");
        let script = Script::at_prompt().command("DIR B:").line("load-binary data 100");
        let script = script.keys("SAVE 160 B:X\r").line("run 2.5");
        let script = script.line("eject B").wait("B: has no disk.");
        let script = script.line("insert B other.img").keys("r").wait("B: has another disk.");
        bench.run(&WITH_B, &script.line("insert B b.img").keys("r").until_prompt());
        assert!(bench.read("other.img") == other, "{layout}");
        assert!(bench.get("b.img", "X") == data, "{layout}");
    }
}
