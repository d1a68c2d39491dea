//! The 8272, and the DMA that serves it.

use super::*;
use crate::floppy::contents::Contents;
use crate::floppy::disk::Form;
use crate::floppy::sector::Place;
use crate::machines::pc1715::firmware::tests::system_disk::{record, usual};

const BUFFER: u16 = 0x8000;
const READ: u8 = 0x46;
const WRITE: u8 = 0x45;
const SCAN_EQUAL: u8 = 0x51;

impl Scp {
    /// With this disk turning in a drive, and the FDC set up.
    fn with_disk(unit: u8, disk: Disk) -> Self {
        let mut scp = Self::new(Wiring::default());
        scp.0.apply(&Input::Disk(unit.into(), DriveModel::K5601, Some(disk)));
        scp.out(0x20, &[0x30, 0x70, 0xE0]);
        scp.out(0x28, &[0x11 << unit]);
        scp.out(0x1D, &[0x03, 0xB0, 0x02]);
        scp.wait(500);
        scp
    }

    /// Sends a command, and polls for its result as SCP does: while CB is set.
    fn command(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.out(0x1D, bytes);
        let mut result: Vec<u8> = Vec::new();
        loop {
            match self.input(0x1C) & 0xD0 {
                0xD0 => result.push(self.input(0x1D)),
                0x80 => return result,
                _ => self.wait(1),
            }
        }
    }

    /// Waits for the heads as SCP does, and returns the last interrupt's status.
    fn await_seek(&mut self) -> Vec<u8> {
        let mut status: Vec<u8> = Vec::new();
        while self.input(0x1C) & 0x1F != 0 {
            self.wait(1);
            status = self.command(&[0x08]);
        }
        status
    }

    /// The DMA program of every floppy transfer.
    fn start_dma(&mut self, length: u16, to_disk: bool) {
        let ([low, high], [first, second]) =
            ((length - 1).to_le_bytes(), if to_disk { [0x79, 0x05] } else { [0x7D, 0x01] });
        self.out(0, &[0xC3, 0xC3, 0xC3, 0xC3, 0xC3, 0xC3, 0xC7, 0xCB, 0x83]);
        self.out(0, &[first, 0x00, 0x80, low, high, 0x14, 0x28, 0x95, 0x41, 0x12, DMA_VECTOR]);
        self.out(0, &[0x82, 0xCF, second, 0xCF, 0xAB, 0x87]);
        self.out(0x20, &[0xE0]);
    }

    /// Sectors of 1 KB on side 1 of cylinder 0.
    fn transfer(&mut self, command: u8, first: u8, count: u8) -> Vec<u8> {
        self.start_dma(1024 * u16::from(count), command != READ);
        self.sectors(command, first, count)
    }

    fn sectors(&mut self, command: u8, first: u8, count: u8) -> Vec<u8> {
        let last_parameter: u8 = if command == SCAN_EQUAL { 1 } else { 0x80 };
        self.command(&[command, 4, 0, 1, first, 3, first + count - 1, 0x16, last_parameter])
    }

    fn dma_registers(&mut self) -> [u8; 7] {
        self.out(0, &[0xBB, 0x7F]);
        [(); 7].map(|()| self.input(0))
    }

    fn on_disk(&self, sector: u8) -> Vec<u8> {
        let contents = Contents::of(self.0.drives()[0].disk().unwrap());
        let sector = contents.find(Place { cylinder: 0, side: 1 }, sector);
        sector.unwrap().good_bytes().unwrap().into()
    }
}

fn small_disk() -> Disk {
    let mut system = usual();
    system.cylinders = 2;
    system.disk()
}

#[test]
fn a_read_of_several_sectors_goes_to_the_buffers_bank_and_ends_by_tc() {
    let mut scp = Scp::with_disk(0, small_disk());
    scp.out(0x24, &[0x22]);
    assert_eq!(scp.transfer(READ, 2, 3), [0x04, 0, 0, 1, 1, 1, 3]);
    assert_eq!(memory(&scp.0, 2, BUFFER, 3072), (49..73).flat_map(record).collect::<Vec<u8>>());
    assert_eq!(memory(&scp.0, 1, BUFFER, 3072), [0; 3072]);
    assert_eq!(scp.interrupts(DMA_VECTOR), 1);
    // Bit 1 says that RDY is idle, and bit 5 that the block has ended.
    assert_eq!(scp.dma_registers(), [0x1B, 0xFF, 0x0B, 0xFF, 0x8B, 0x41, 0x00]);
}

#[test]
fn with_bit_7_of_port_20_clear_no_tc_comes() {
    let mut scp = Scp::with_disk(0, small_disk());
    scp.start_dma(1024, false);
    scp.out(0x20, &[0x60]);
    assert_eq!(scp.sectors(READ, 1, 1)[..2], [0x44, 0x80]);
}

#[test]
fn a_missing_sector_leaves_the_dma_short_of_its_end() {
    let mut scp = Scp::with_disk(0, small_disk());
    assert_eq!(scp.transfer(READ, 5, 2)[..2], [0x44, 0x04]);
    assert_eq!((scp.dma_registers()[0] & 0x22, scp.interrupts(DMA_VECTOR)), (0x22, 0));
}

#[test]
fn a_write_is_verified_sector_by_sector_with_scan_equal_and_continue() {
    let mut scp = Scp::with_disk(0, small_disk());
    let data = noise(3072);
    fill(&mut scp.0, 1, BUFFER, &data);
    assert_eq!(scp.transfer(WRITE, 1, 3)[..3], [0x04, 0, 0]);
    assert_eq!([1, 2, 3].map(|sector| scp.on_disk(sector)).concat(), data);

    fill(&mut scp.0, 1, BUFFER + 3071, &[data[3071] ^ 1]);
    assert_eq!(scp.transfer(SCAN_EQUAL, 1, 1)[..3], [0x04, 0, 0x08]);
    for (sector, st2) in [(2, 0x08), (3, 0x04)] {
        scp.out(0, &[0xD3, 0x8B, 0xAB, 0x87]);
        scp.out(0x20, &[0xE0]);
        assert_eq!(scp.sectors(SCAN_EQUAL, sector, 1)[..3], [0x04, 0, st2]);
    }
    assert_eq!(scp.interrupts(DMA_VECTOR), 4);
}

#[test]
fn init_formats_a_track_from_a_list_of_ids() {
    let mut scp = Scp::with_disk(0, Disk::blank(Form::Mini80));
    assert_eq!(scp.command(&[0x4A, 4])[..2], [0x44, 0x01]);
    fill(&mut scp.0, 1, BUFFER, [1, 4, 2, 5, 3].map(|sector| [0, 1, sector, 3]).as_flattened());
    scp.start_dma(20, true);
    assert_eq!(scp.command(&[0x4D, 4, 3, 5, 0x54, 0xE5])[..3], [0x04, 0, 0]);
    assert!((1..=5).all(|sector| scp.on_disk(sector) == [0xE5; 1024]));
    assert_eq!(
        [(); 2].map(|()| scp.command(&[0x4A, 4])[3..].to_vec()),
        [[0, 1, 1, 3], [0, 1, 4, 3]]
    );
}

#[test]
fn the_unit_number_picks_the_drive_whose_motor_bits_are_set() {
    for unit in 0..4 {
        let mut disk = small_disk();
        disk.write_protected = unit == 3;
        let mut scp = Scp::with_disk(unit, disk);
        // A real machine answers 30h for drive 0: ready, on track 0, and no two-sided line.
        let st3 = [0x30, 0x31, 0x32, 0x73][usize::from(unit)];
        assert_eq!(scp.command(&[0x04, unit]), [st3]);
        assert_eq!(scp.command(&[0x04, unit ^ 1])[0] & 0x20, 0);
        // It drops the motors after every call.
        scp.out(0x28, &[0]);
        scp.wait(100);
        assert_eq!(scp.command(&[0x04, unit]), [st3]);
    }
}

#[test]
fn a_step_takes_10_ms_and_one_recalibration_makes_77() {
    let mut scp = Scp::with_disk(0, small_disk());
    let start = scp.0.now();
    scp.out(0x1D, &[0x0F, 0, 79]);
    assert_eq!(scp.await_seek(), [0x20, 79]);
    assert!((millis(790)..millis(793)).contains(&(scp.0.now() - start)));
    for (st0, cylinder) in [(0x70, 2), (0x20, 0)] {
        scp.out(0x1D, &[0x07, 0]);
        assert_eq!((scp.await_seek(), scp.0.drives()[0].cylinder()), (vec![st0, 0], cylinder));
    }
}

#[test]
fn its_dummy_transfer_between_two_resets_harms_nothing() {
    let mut scp = Scp::with_disk(0, small_disk());
    scp.out(0x20, &[0x30, 0x70]);
    scp.out(0, &[0xC3, 0xC3, 0xC3, 0xC3, 0xC3, 0xC3, 0x7D, 0x00, 0x90, 0x01, 0x00, 0x24, 0x28]);
    scp.out(0, &[0x80, 0x85, 0x40, 0x82, 0xCF, 0x01, 0xCF, 0xB3, 0x87]);
    scp.out(0x20, &[0x30, 0x70]);
    assert_eq!((scp.input(0x1C), scp.input(0x34)), (0x80, 0xFF));
    assert_eq!(scp.transfer(READ, 1, 1)[..3], [0x04, 0, 0]);
}

#[test]
fn what_it_sets_for_separator_and_precompensation_does_not_disturb_a_transfer() {
    let data = noise(1024);
    for control in [0xC0, 0xE2, 0xE4, 0xE8] {
        let mut scp = Scp::with_disk(0, small_disk());
        for (command, buffer) in [(WRITE, &data[..]), (READ, &[0; 1024])] {
            fill(&mut scp.0, 1, BUFFER, buffer);
            scp.start_dma(1024, command == WRITE);
            scp.out(0x20, &[control]);
            assert_eq!(scp.sectors(command, 1, 1)[..3], [0x04, 0, 0], "{control:02X}");
            assert_eq!(scp.on_disk(1), data);
        }
        assert_eq!(memory(&scp.0, 1, BUFFER, 1024), data);
    }
}

/// Before each command it looks at DIO, and fetches what has been left.
#[test]
fn a_result_waits_until_it_is_fetched() {
    let mut scp = Scp::with_disk(0, small_disk());
    scp.out(0x1D, &[0x4A, 4]);
    scp.wait(2000);
    assert_eq!(scp.input(0x1C), 0xD0);
    assert_eq!(scp.command(&[])[..5], [0x04, 0, 0, 0, 1]);
}
