//! Moves between banks, and interrupts in the middle of them.

use super::*;

/// A bank, and an address in it.
type Spot = (u8, u16);

/// Where programs begin.
const TPA: Spot = (2, 0x0100);

/// Robotron's note on version 2 names both ways.
const MOVES: [fn(&mut Scp, Spot, Spot, u16); 2] = [by_dma, by_ldir];

/// Enables the DMA, and gives it two NOPs to take the bus.
const START_DMA: [u8; 6] = [0x3E, 0x87, 0xD3, 0x00, 0x00, 0x00];

impl Scp {
    /// Sets the DMA up as the BIOS's MOVE does, all but the last byte, which enables it.
    fn prepare_move(&mut self, (source, from): Spot, (destination, to): Spot, length: u16) {
        self.out(0x24, &[destination << 4 | source]);
        self.out(0, &[0xC3, 0xC7, 0xCB, 0x83, 0x79]);
        self.out(0, [from, length - 1].map(u16::to_le_bytes).as_flattened());
        self.out(0, &[&[0x14, 0x10, 0x80, 0xAD][..], &to.to_le_bytes()].concat());
        self.out(0, &[0x82, 0xCF, 0x05, 0xCF, 0xB3]);
    }
}

fn by_dma(scp: &mut Scp, from: Spot, to: Spot, length: u16) {
    scp.prepare_move(from, to, length);
    scp.run(&START_DMA);
}

fn by_ldir(scp: &mut Scp, (source, from): Spot, (destination, to): Spot, length: u16) {
    let load = |opcode: u8, value: u16| [&[opcode][..], &value.to_le_bytes()].concat();
    scp.out(0x24, &[destination << 4 | source]);
    scp.run(&[load(0x21, from), load(0x11, to), load(0x01, length), vec![0xED, 0xB0]].concat());
}

#[test]
fn the_dma_moves_between_banks_at_six_t_states_a_byte() {
    let mut scp = Scp::new(Wiring::default());
    let data = noise(1000);
    fill(&mut scp.0, TPA.0, TPA.1, &data);
    scp.prepare_move(TPA, (5, 0x5000), 1000);
    let start = scp.0.now();
    scp.run(&START_DMA);
    assert_eq!(scp.0.now() - start, TStates(26 + 6 * 1000 + 3));
    assert_eq!(memory(&scp.0, 5, 0x5000, 1001), [data, vec![0]].concat());
}

#[test]
fn loadcs_writes_and_reads_both_fonts_and_the_screen() {
    let data = noise(3 * 2048);
    for copy in MOVES {
        let mut scp = Scp::new(Wiring::default());
        fill(&mut scp.0, TPA.0, TPA.1, &data);
        for offset in [0x0000, 0x0800, 0x1000] {
            copy(&mut scp, (TPA.0, TPA.1 + offset), (0, 0x2000 + offset), 2048);
            copy(&mut scp, (0, 0x2000 + offset), (TPA.0, 0x8000 + offset), 2048);
        }
        assert!(memory(&scp.0, 0, 0x2000, data.len()) == data);
        assert!(memory(&scp.0, TPA.0, 0x8000, data.len()) == data);
    }
}

#[test]
fn its_ram_disk_in_banks_3_to_5_leaves_system_and_programs_alone() {
    let data = noise(5 * 0xC000);
    let banks = || (1..6).zip(data.chunks(0xC000));
    for copy in MOVES {
        let mut scp = Scp::new(Wiring::default());
        for (bank, bytes) in banks().rev() {
            fill(&mut scp.0, 1, 0, bytes);
            copy(&mut scp, (1, 0), (bank, 0), 0xC000);
        }
        for (bank, bytes) in banks() {
            assert!(memory(&scp.0, bank, 0, 0xC000) == bytes, "bank {bank}");
        }
    }
}

/// Vectors, routines and their stack lie in the shared memory, and interrupts are on in any bank.
/// The DMA holds a tick back until it is done.
#[test]
fn a_move_loses_no_tick_of_the_clock() {
    let data = noise(0xB000);
    for copy in MOVES {
        let mut scp = Scp::new(Wiring::default());
        fill(&mut scp.0, TPA.0, TPA.1, &data);
        scp.start_clock();
        scp.wait(970);
        assert_eq!(scp.interrupts(0x0C), 0);
        copy(&mut scp, TPA, (3, 0), 0xB000);
        scp.wait(1);
        assert_eq!(scp.interrupts(0x0C), 1);
        assert!(memory(&scp.0, 3, 0, data.len()) == data);
    }
}
