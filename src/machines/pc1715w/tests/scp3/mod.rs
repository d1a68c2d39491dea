//! What SCP 3.0 does to the hardware, fact by fact. We have no copy: the byte sequences are those
//! that olliy78/a5120emu records from its loader, BIOS, INIT and LOADCS.

mod display;
mod floppy;
mod lines;
mod moves;

use super::*;
use crate::boards::serial::Wiring;

/// Each interrupt leaves its vector's count here, from this address on.
const COUNTS: u16 = 0xF400;
const DMA_VECTOR: u8 = 0x14;

/// A machine in the state in which SCP keeps it, worked port by port.
struct Scp(Pc1715w);

impl Scp {
    fn new(wiring: Wiring) -> Self {
        let mut scp = Self(Pc1715w::new(Parts { wiring, ..Parts::default() }));
        scp.0.apply(&Input::Rom(false));
        for (number, vector) in [0x0C, DMA_VECTOR, 0x22, 0x24].into_iter().enumerate() {
            let routine = 0xF500 + 0x40 * number as u16;
            let serve: Vec<u8> = match vector {
                DMA_VECTOR => [out(0x20, &[0x60]), out(0, &[0xA3])].concat(),
                0x22 => out(0x0F, &[0x10]),
                0x24 => vec![0xDB, 0x0D, 0x32, 0xFF, 0xF4], // IN A,(0Dh); LD (F4FFh),A
                _ => Vec::new(),
            };
            let count = [0xF5, 0xE5, 0x21, vector, 0xF4, 0x34]; // PUSH AF, HL; INC (count)
            fill(&mut scp.0, 1, routine, &[&count[..], &serve, b"\xE1\xF1\xFB\xED\x4D"].concat());
            fill(&mut scp.0, 1, 0xF300 + u16::from(vector), &routine.to_le_bytes());
        }
        scp
    }

    /// Runs some code with interrupts on, and returns A.
    fn run(&mut self, code: &[u8]) -> u8 {
        let idle = CODE + code.len() as u16;
        self.0.apply(&Input::Poke(CODE, [code, &[0x18, 0xFE]].concat()));
        let (sp, i, im) = (0xF700, 0xF3, 2);
        let registers = Registers { pc: CODE, sp, i, im, iff1: true, ..Registers::default() };
        self.0.apply(&Input::Registers(registers));
        while self.0.cpu().pc() != idle {
            self.0.run_until(self.0.now() + TStates(1));
        }
        (self.0.cpu().registers().af >> 8) as u8
    }

    fn out(&mut self, port: u8, bytes: &[u8]) {
        self.run(&out(port, bytes));
    }

    fn input(&mut self, port: u8) -> u8 {
        self.run(&[0xDB, port])
    }

    fn wait(&mut self, span: u64) {
        self.0.run_until(self.0.now() + millis(span));
        self.finish_routine();
    }

    fn finish_routine(&mut self) {
        while self.0.cpu().pc() >= 0xF500 {
            self.0.run_until(self.0.now() + TStates(1));
        }
    }

    fn interrupts(&self, vector: u8) -> u8 {
        self.0.peek(COUNTS + u16::from(vector))
    }

    fn start_clock(&mut self) {
        self.out(0x04, &[0x08]);
        self.out(0x05, &[0x27, 0x9C]);
        self.out(0x06, &[0xC7, 0x64]);
    }
}

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(3);
    std::iter::repeat_with(|| random.u8(..)).take(length).collect()
}

#[test]
fn its_clock_interrupts_once_a_second_with_vector_0c() {
    let mut scp = Scp::new(Wiring::default());
    scp.start_clock();
    let counts = [505, 490, 10, 990, 10].map(|span| {
        scp.wait(span);
        (scp.interrupts(0x0C), scp.input(0x06))
    });
    assert_eq!(counts, [(0, 50), (0, 1), (1, 100), (1, 1), (2, 100)]);
}

#[test]
fn the_chain_is_dma_system_ctc_and_sio() {
    let names: Vec<String> =
        Scp::new(Wiring::default()).0.chain().into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["dma", "system-ctc", "sio"]);
}
