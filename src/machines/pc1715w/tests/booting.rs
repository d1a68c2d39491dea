//! Our boot ROM.

use super::*;
use crate::floppy::disk::Form;
use crate::floppy::drive::DriveModel::{K5601, Mf6400};
use crate::floppy::sector::Data;
use crate::machines::Model;
use crate::machines::pc1715::firmware::tests::system_disk::{
    RECORD, Sides, SystemDisk, all_kinds, fm, mfm, record, usual,
};
use crate::outside::font::Font;
use crate::outside::picture::Dot;

/// Those of the 1715's tests that S550 takes too, and one laid out as SCP 3.0's.
pub fn kinds() -> Vec<SystemDisk> {
    let is_taken = |system: &SystemDisk| {
        system.sides != Sides::InTurn && system.loads().iter().all(|load| load.0 >= 0x3C00)
    };
    let chain = vec![(300, vec![(0x4000, 9), (0x8000, 50)]), (7, vec![(0x0800, 16), (0xFF00, 2)])];
    let mut kinds: Vec<SystemDisk> = all_kinds().into_iter().filter(is_taken).collect();
    kinds.push(SystemDisk { controls: chain, ..usual() });
    kinds.push(SystemDisk { controls: vec![(1, vec![(0x4000, 79)])], ..usual() });
    kinds.push(SystemDisk { controls: vec![(1, vec![(0x2800, 39)])], ..usual() });
    kinds.push(SystemDisk { formats: [mfm(5, 3), fm(16, 0), mfm(16, 1)], ..usual() });
    kinds.push(SystemDisk::new(Mf6400, mfm(8, 3)));
    kinds
}

/// Runs until the system starts, checks each of its records, and returns how long it took.
#[track_caller]
pub fn boot(machine: &mut Pc1715w, system: &SystemDisk) -> TStates {
    let time =
        run_to(machine, |machine| machine.cpu().pc() == system.start() && !machine.is_rom_on());
    for (address, number) in system.loads() {
        assert_eq!(memory(machine, 1, address, RECORD), record(number), "{number} of {system:?}");
    }
    time
}

/// Boots from drive C, and returns all that a system may rely on.
pub fn handover(parts: Parts) -> [u16; 10] {
    let mut machine = machine_with(parts, 2, K5601, usual().disk());
    boot(&mut machine, &usual());
    let Registers { hl, bc, de, iy, sp, i, im, iff1, .. } = machine.cpu().registers();
    let memory = &machine.board.memory;
    let banks = memory.destination_bank() << 4 | memory.source_bank();
    let control = machine.board.floppy_control;
    [hl >> 8, bc, de, iy, sp, i.into(), im.into(), iff1.into(), banks.into(), control.into()]
}

/// Boots from each drive in turn, with disks in all behind it, and returns which disks turn then.
pub fn disks_that_turn(parts: &Parts) -> [[bool; 4]; 4] {
    [0, 1, 2, 3].map(|first| {
        let mut machine = Pc1715w::new(parts.clone());
        for drive in first..4 {
            machine.apply(&Input::Disk(drive, K5601, Some(usual().disk())));
        }
        boot(&mut machine, &usual());
        [0, 1, 2, 3].map(|drive| drive >= first && machine.drive_status(drive).motor)
    })
}

#[test]
fn every_kind_of_disk_boots() {
    for system in kinds() {
        let mut machine = machine_with(Parts::default(), 0, system.drive, system.disk());
        assert!(boot(&mut machine, &system) < millis(6000), "{system:?}");
    }
}

#[test]
fn the_system_gets_its_drive_and_the_end_of_its_header() {
    let word = |at: usize| u16::from_le_bytes([record(1)[at], record(1)[at + 1]]);
    let expected = [2, word(0x7E), word(0x7C), 0x13AA, 0x1192, 0x12, 2, 0, 0x11, 0x70];
    assert_eq!(handover(Parts::default()), expected);
}

/// The ready line of another would fall later, and the 8272 would tell the system so.
#[test]
fn only_the_boot_disk_is_left_turning() {
    let expected = [0, 1, 2, 3].map(|first| [0, 1, 2, 3].map(|drive| drive == first));
    assert_eq!(disks_that_turn(&Parts::default()), expected);
}

#[test]
fn each_drive_gets_its_reason_in_letters_that_the_font_has() {
    let damaged = usual().disk_with(|_, s| s[1].data.as_mut().unwrap().crc_ok = false);
    let too_low = SystemDisk { controls: vec![(1, vec![(0x0100, 1)])], ..usual() };
    let mut machine = machine_with(Parts::default(), 0, K5601, damaged);
    machine.apply(&Input::Disk(1, K5601, Some(Disk::blank(Form::Mini80))));
    machine.apply(&Input::Disk(2, K5601, Some(too_low.disk())));
    run_to(&mut machine, |machine| machine.screen().unwrap().shows("Insert"));
    let screen = machine.screen().unwrap();
    let text = screen.text();
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let expected = [
        "robotron 1715W: no system to start",
        "A: read error",
        "B: read error: the disk is not formatted",
        "C: not a system disk",
        "D: no disk",
        "Insert a system disk.",
    ];
    assert_eq!(lines, expected);
    let picture = screen.picture();
    for (row, line) in screen.rows().iter().enumerate() {
        for (column, character) in line.chars().enumerate() {
            let dots = |y: usize| &picture.dots[(12 * row + y) * 640 + 8 * column..][..8];
            let is_lit = (0..12).flat_map(dots).any(|&dot| dot != Dot::Dark);
            assert_eq!(is_lit, character != ' ', "{character}");
        }
    }

    machine.apply(&Input::Disk(3, K5601, Some(usual().disk())));
    boot(&mut machine, &usual());
}

/// S550 takes the start of a directory for a record's number, and finds no such sector.
#[test]
fn a_sound_data_disk_is_not_called_unreadable() {
    for (start, limit) in [(*b"\0B", 5500), (*b"\x001", 12_000), ([50, 0], 12_000)] {
        let disk = usual().disk_with(|_, sectors| {
            sectors[0].data = Some(Data::new(start.repeat(512)));
        });
        let mut machine = machine_with(Parts::default(), 0, K5601, disk);
        let time = run_to(&mut machine, |machine| machine.screen().unwrap().shows("Insert"));
        assert!(machine.screen().unwrap().shows("A: not a system disk"), "{start:?}");
        assert!(time < millis(limit), "{start:?}");
    }
}

#[test]
fn a_damaged_system_without_track_descriptions_is_called_unreadable() {
    let system = SystemDisk { header: None, ..SystemDisk::new(Mf6400, mfm(26, 1)) };
    let disk = system.disk_with(|_, sectors| sectors[3].data = None);
    let mut machine = machine_with(Parts::default(), 0, Mf6400, disk);
    run_to(&mut machine, |machine| machine.screen().unwrap().shows("A: read error"));
}

#[test]
fn the_dip_switch_can_rule_8_inch_disks_out() {
    let disk = SystemDisk::new(Mf6400, mfm(26, 1)).disk();
    let mut machine = machine_with(Parts { switches: 0xFE, ..Parts::default() }, 0, Mf6400, disk);
    run_to(&mut machine, |machine| machine.screen().unwrap().shows("A: read error: the disk"));
}

#[test]
fn the_built_in_system_starts_with_both_its_fonts() {
    let mut machine = machine_with(Parts::default(), 1, K5601, Model::Pc1715w.system().disk());
    run_to(&mut machine, |machine| machine.screen().unwrap().shows("B>"));
    for (address, font) in [(0x2000, Font::Ascii), (0x2800, Font::German)] {
        assert!(memory(&machine, 0, address, 2048) == font.rom(), "{font}");
    }
}
