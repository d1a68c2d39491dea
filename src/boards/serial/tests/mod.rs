//! The boards through their ports, without a CPU.

mod slicing;

use super::*;
use crate::outside::line::{LineState, Signal};
use crate::time::TEST_RATE;

/// 8N1 with the x16 clock; RTS and DTR on.
const PLAIN: [u8; 7] = [0x18, 4, 0x44, 3, 0xC1, 5, 0xEA];
/// A character of ten bits at 9600 Bd.
const CHARACTER: u64 = 2560;

/// Stands in for the guest.
pub struct Bench {
    pub serial: Serial,
    now: TStates,
}

impl Bench {
    pub fn new(wiring: &Wiring) -> Self {
        Self { serial: Serial::new(wiring, TEST_RATE), now: TStates::ZERO }
    }

    fn with(card: Card, plug: Plug) -> Self {
        Self::new(&Wiring { card, plugs: [plug; 4], ..Wiring::default() })
    }

    pub fn out(&mut self, port: u8, bytes: &[u8]) {
        for &byte in bytes {
            self.wait(12);
            self.serial.write(port, byte, self.now);
        }
    }

    pub fn inp(&mut self, port: u8) -> u8 {
        self.wait(12);
        self.serial.read(port, self.now)
    }

    /// RR0 as it is now.
    pub fn status(&mut self, port: u8) -> u8 {
        self.out(port, &[0x10]);
        self.inp(port)
    }

    pub fn wait(&mut self, t_states: u64) {
        self.now += TStates(t_states);
        self.serial.run_until(self.now);
    }

    pub fn apply(&mut self, input: &LineInput) {
        self.serial.apply(input, self.now);
    }

    fn line(&mut self, input: &str) {
        self.apply(&input.parse().unwrap());
    }

    pub fn open_v24(&mut self) {
        self.out(0x09, &[0x07, 1]);
        self.out(0x0F, &PLAIN);
    }

    /// The time from writing a byte at one data port to finding it at another.
    fn round_trip(&mut self, from: u8, to: u8) -> Option<u64> {
        self.out(from, &[0xA5]);
        let start = self.now;
        (0..10_000).find(|_| self.inp(to + 2) & 1 != 0 && self.inp(to) == 0xA5)?;
        Some((self.now - start).0)
    }

    fn received(&mut self, port: Port) -> Vec<(LineState, Vec<u8>)> {
        self.serial.device(port).unwrap().received().take_all()
    }

    fn received_bytes(&mut self, port: Port) -> Vec<u8> {
        self.received(port).into_iter().flat_map(|(_, bytes)| bytes).collect()
    }
}

#[test]
fn an_idle_line_has_no_events_however_fast_its_clock() {
    let mut bench = Bench::with(Card::V24, Plug::Device);
    bench.open_v24();
    bench.out(0x0D, b"x");
    bench.wait(2 * CHARACTER);
    assert_eq!(bench.serial.next_event(), TStates::NEVER);
}

#[test]
fn the_loop_plugs_join_the_control_lines() {
    // What is written, and the port and bit that it flips.
    let wires: [(u8, &[u8], u8, u8); 10] = [
        (0x0E, &[5, 0x10], 0x0E, 0x20),
        (0x0F, &[5, 0x02], 0x0F, 0x20),
        (0x0F, &[5, 0x80], 0x0E, 0x08),
        (0x33, &[0x02], 0x0F, 0x08),
        (0x16, &[5, 0x02], 0x16, 0x20),
        (0x17, &[5, 0x02], 0x17, 0x20),
        (0x16, &[5, 0x80], 0x2D, 0x01),
        (0x17, &[5, 0x80], 0x2F, 0x04),
        (0x2C, &[0x01], 0x16, 0x08),
        (0x2E, &[0x04], 0x17, 0x08),
    ];
    for (output, bytes, input, bit) in wires {
        for (plug, flipped) in [(Plug::Loopback, bit), (Plug::None, 0)] {
            let mut bench = Bench::with(Card::V24, plug);
            let before = bench.status(input);
            assert_eq!(before & bit, if input > 0x20 { bit } else { 0 }, "off at first");
            bench.out(output, bytes);
            assert_eq!(bench.status(input) ^ before, flipped, "{output:02X} {bytes:02X?}");
        }
    }
}

#[test]
fn without_its_card_nothing_answers() {
    assert_eq!(
        [0x10, 0x16, 0x2D].map(|port| Bench::with(Card::None, Plug::None).inp(port)),
        [0xFF; 3]
    );
    assert_eq!(Bench::with(Card::Ifss, Plug::Loopback).inp(0x2D), 0xFF);
}

#[test]
fn the_ifss_plug_crosses_the_channels_and_an_open_loop_is_a_break() {
    for plug in [Plug::Loopback, Plug::None] {
        let mut bench = Bench::with(Card::Ifss, plug);
        (0x10..=0x12).for_each(|port| bench.out(port, &[0x07, 1]));
        (0x16..=0x17).for_each(|port| bench.out(port, &PLAIN));
        let trips = [bench.round_trip(0x14, 0x15), bench.round_trip(0x15, 0x14)];
        assert_eq!(trips.map(|trip| trip.is_some()), [plug == Plug::Loopback; 2]);
        assert_eq!(bench.status(0x16) & 0x80 != 0, plug == Plug::None);
    }
}

#[test]
fn the_switches_choose_the_clock_of_channel_b() {
    use SwitchesB::*;
    for (v24_clock, rts_on, rts_off) in [
        (Ctc1, 9600, 9600),
        (Ctc2, 4800, 4800),
        (Ctc2Ctc1, 4800, 9600),
        (Line113, 4800, 4800),
        (Line114, 75, 75),
        (Line115, 75, 75),
        (Lines113And115, 4800, 75),
        (Lines114And115, 75, 75),
    ] {
        let plugs = [Plug::Device; 4];
        let mut bench = Bench::new(&Wiring {
            v24_clock,
            plugs,
            modem_baud: 1200,
            card: Card::None,
            ..Wiring::default()
        });
        bench.open_v24();
        bench.out(0x0A, &[0x07, 2]);
        for (wr5, baud) in [(0xEA, rts_on), (0xE8, rts_off)] {
            bench.out(0x0F, &[5, wr5]);
            bench.out(0x0D, b"x");
            bench.wait(9 * TEST_RATE.hz() / baud);
            assert_eq!(bench.received_bytes(Port::V24), b"", "{v24_clock:?}");
            bench.wait(2 * TEST_RATE.hz() / baud);
            assert_eq!(bench.received_bytes(Port::V24), b"x", "{v24_clock:?}");
        }
    }
}

#[test]
fn channel_a_of_the_card_can_receive_at_another_rate_than_it_sends() {
    for (card_a_clock, heard) in [(SwitchesA::Ctc0, true), (SwitchesA::Ctc0Ctc2, false)] {
        let plugs = [Plug::Loopback; 4];
        let mut bench =
            Bench::new(&Wiring { card: Card::V24, card_a_clock, plugs, ..Wiring::default() });
        bench.out(0x10, &[0x07, 1]);
        bench.out(0x12, &[0x07, 2]);
        bench.out(0x16, &PLAIN);
        assert_eq!(bench.round_trip(0x14, 0x14).is_some(), heard);
    }
}

#[test]
fn a_device_waits_for_a_slow_guest_and_sends_back_to_back_to_a_quick_one() {
    let mut bench = Bench::with(Card::None, Plug::Device);
    bench.apply(&LineInput { port: Port::V24, action: Action::Send((0..=255).collect()) });
    bench.wait(TEST_RATE.hz());
    bench.open_v24();
    for byte in 0..=155 {
        bench.wait(10 * CHARACTER);
        assert_eq!(bench.inp(0x0D), byte);
    }
    let start = bench.now;
    for byte in 156..=255 {
        while bench.inp(0x0F) & 1 == 0 {}
        assert_eq!(bench.inp(0x0D), byte);
    }
    assert_eq!((bench.now - start).0 / CHARACTER, 97, "two were in the FIFO, the last ends early");
    bench.out(0x0F, &[1]);
    assert_eq!(bench.inp(0x0F) & 0x70, 0);
}

#[test]
fn a_device_repeats_what_a_channel_reset_threw_away() {
    for delay in (0..5 * CHARACTER).step_by(7) {
        let mut bench = Bench::with(Card::None, Plug::Device);
        bench.open_v24();
        bench.line("v24 send 31 32 33 34 35");
        bench.wait(CHARACTER);
        assert_eq!(bench.inp(0x0D), b'1');
        bench.wait(delay);
        bench.open_v24();
        let rest = [(); 4].map(|()| {
            bench.wait(2 * CHARACTER);
            bench.inp(0x0D)
        });
        assert_eq!((&rest, bench.inp(0x0F) & 1), (b"2345", 0), "{delay}");
    }
}

#[test]
fn breaks_and_rates_reach_the_host_in_their_order() {
    let mut bench = Bench::with(Card::None, Plug::Device);
    bench.open_v24();
    bench.received(Port::V24);
    for (port, bytes) in [(0x0D, &b"a"[..]), (0x09, &[0x07, 2]), (0x0D, b"b"), (0x0F, &[5, 0xFA])] {
        bench.out(port, bytes);
        bench.wait(3 * CHARACTER);
    }
    let bursts = bench.received(Port::V24).into_iter().filter(|(state, _)| state.baud.is_some());
    let seen: Vec<_> = bursts.map(|(state, bytes)| (state.baud, state.breaking, bytes)).collect();
    let expected = [
        (Some(9600), false, vec![b'a']),
        (Some(4800), false, vec![b'b']),
        (Some(4800), true, vec![]),
    ];
    assert_eq!(seen, expected);

    bench.line("v24 break on");
    bench.wait(3 * CHARACTER);
    assert_eq!(bench.status(0x0F) & 0x80, 0x80);
}

#[test]
fn a_synchronous_line_carries_its_bits_to_and_from_the_host() {
    let plugs = [Plug::Device; 4];
    let mut bench =
        Bench::new(&Wiring { v24_clock: SwitchesB::Line114, plugs, ..Wiring::default() });
    bench.out(0x0F, &[0x18, 4, 0x10, 6, 0x16, 7, 0x16, 3, 0xD1, 5, 0x68]);
    bench.line("v24 send 16 16 6F 6B");
    bench.wait(256 * 4);
    bench.out(0x0D, b"x");
    bench.wait(256 * 31);
    assert_eq!(bench.received_bytes(Port::V24), b"\x16\x16x\x16");
    assert_eq!([bench.inp(0x0D), bench.inp(0x0D)], *b"ok");
}

#[test]
fn the_main_board_interrupts_before_the_card() {
    let mut bench = Bench::with(Card::V24, Plug::Loopback);
    bench.out(0x17, &[2, 0x40, 1, 0x01, 5, 0x02]);
    bench.out(0x10, &[0x30, 0x87, 100]);
    bench.out(0x0F, &[2, 0x20, 1, 0x01, 5, 0x02]);
    bench.out(0x08, &[0x10, 0x87, 100]);
    bench.wait(2000);
    for (vector, port, cure) in
        [(0x10, 0x08, 3), (0x20, 0x0F, 0x10), (0x30, 0x10, 3), (0x40, 0x17, 0x10)]
    {
        assert_eq!((bench.serial.link(), bench.serial.acknowledge()), (Link::Requesting, vector));
        bench.out(port, &[cure]);
        assert_eq!(bench.serial.link(), Link::InService);
        assert!(bench.serial.reti());
    }
    assert_eq!(bench.serial.link(), Link::Passing);
}

#[test]
fn inputs_read_as_they_are_written() {
    for text in ["v24 send 00 FF", "printer cts off", "card-a plug loopback", "card-b break on"] {
        assert_eq!(text.parse::<LineInput>().unwrap().to_string(), text);
    }
    for text in ["", "v24", "v25 cts on", "v24 rts on", "v24 send 100", "v24 plug in"] {
        assert!(text.parse::<LineInput>().is_err(), "{text}");
    }
}
