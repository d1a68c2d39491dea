//! Keyboard, printer and V.24.

use super::*;
use crate::outside::key::Key;
use crate::outside::line::{Connectors, LineState, Plug, Port};

impl Scp {
    fn with_plugs(plug: Plug) -> Self {
        Self::new(Wiring { plugs: [plug; 4], ..Wiring::default() })
    }

    fn far_end(&mut self, act: &str) {
        self.0.apply(&Input::Line(act.parse().unwrap()));
        self.wait(5);
    }

    /// What has reached a device, and how its line was set up meanwhile.
    fn received(&mut self, port: Port) -> (LineState, Vec<u8>) {
        let bursts = self.0.device(port).unwrap().received().take_all();
        bursts.into_iter().find(|(_, bytes)| !bytes.is_empty()).unwrap()
    }
}

#[test]
fn it_polls_the_keyboard_on_channel_a() {
    let mut scp = Scp::new(Wiring::default());
    scp.out(0x0E, &[0x18, 4, 0x04, 3, 0xC1]);
    scp.wait(100);
    let key: Key = scp.0.keyboard().unwrap().keymap().stroke(b'a').unwrap().key;
    scp.0.apply(&Input::Key(key, true));
    scp.wait(100);
    let received = [0x0E, 0x0C, 0x0C, 0x0E].map(|port| scp.input(port));
    assert_eq!([received[0] & 1, received[1], received[2], received[3] & 1], [1, 0xE0, b'a', 0]);
}

#[test]
fn the_baud_ctc_counts_half_the_clock_and_cannot_interrupt() {
    // SCP's 9600 Bd, and two rates that were measured on a real machine.
    for (constant, baud) in [(13, 9600), (3, 41_600), (2, 62_400)] {
        let mut scp = Scp::with_plugs(Plug::Loopback);
        scp.out(0x08, &[0x08]);
        scp.out(0x0A, &[0xC7, 50]);
        scp.out(0x09, &[0x47, constant]);
        scp.out(0x0F, &[0x18, 2, 0x20, 4, 0x44, 3, 0xC1, 5, 0xEA, 1, 0x14]);
        scp.out(0x0D, &[0x5A]);
        let start = scp.0.now();
        while scp.interrupts(0x24) == 0 {
            scp.0.run_until(scp.0.now() + TStates(1));
        }
        let bits = (scp.0.now() - start).0 * baud / CLOCK_RATE.hz();
        scp.finish_routine();
        assert!((9..=11).contains(&bits), "{bits} bits at {baud} Bd");
        assert_eq!((scp.0.peek(0xF4FF), scp.interrupts(0x0C)), (0x5A, 0));
    }
}

#[test]
fn its_baud_codes_divide_9600_on_both_lines_which_send_without_rts_and_dtr() {
    for (port, channel) in [(Port::Printer, 0), (Port::V24, 1)] {
        for code in [1, 2, 4, 8, 16] {
            let mut scp = Scp::with_plugs(Plug::Device);
            scp.out(0x08 + channel, &[0x57, 13 * code]);
            scp.out(0x0E + channel, &[0x18, 4, 0x44, 3, 0xC0, 5, 0x68]);
            scp.out(0x0C + channel, b"x");
            scp.wait(20);
            let (LineState { baud, rts, dtr, .. }, bytes) = scp.received(port);
            assert_eq!(bytes, b"x");
            assert_eq!((baud, rts, dtr), (Some(9600 / u32::from(code)), false, false), "{port}");
        }
    }
}

#[test]
fn an_open_v24_interrupts_with_22_for_its_lines_and_24_for_a_character() {
    let mut scp = Scp::with_plugs(Plug::Device);
    scp.out(0x09, &[0x57, 13]);
    scp.out(0x0F, &[0x18, 2, 0x20, 4, 0x44, 3, 0xC1, 5, 0xEA, 0x10, 1, 0x15]);
    let counts = ["v24 cts off", "v24 send 41", "v24 dcd off"].map(|act| {
        scp.far_end(act);
        [0x22, 0x24].map(|vector| scp.interrupts(vector))
    });
    assert_eq!((counts, scp.0.peek(0xF4FF)), ([[1, 0], [1, 1], [2, 1]], 0x41));
}
