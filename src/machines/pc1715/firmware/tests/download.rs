//! The download on V.24.

use super::*;
use crate::outside::line::{Action, Connectors, LineInput, Port};

fn send(machine: &mut Pc1715, bytes: &[u8]) {
    let action = Action::Send(bytes.to_vec());
    machine.apply(&Input::Line(LineInput { port: Port::V24, action }));
}

fn block(address: u16, bytes: &[u8]) -> Vec<u8> {
    [&[0x0A][..], &address.to_le_bytes(), &(bytes.len() as u16).to_le_bytes(), bytes].concat()
}

/// A machine with no disk that has answered the call in time.
fn called(parts: Parts, patience_ms: u64) -> Pc1715 {
    let mut machine = Pc1715::new(parts);
    send(&mut machine, &[0x11, 0x11]);
    machine.run_until(TStates::from_millis(patience_ms));
    let bursts = machine.device(Port::V24).unwrap().received().take_all();
    let answer: Vec<u8> = bursts.into_iter().flat_map(|(_, bytes)| bytes).collect();
    assert_eq!(answer, [0x12, 0x12]);
    machine
}

pub fn check_download(parts: Parts, patience_ms: u64, address: u16) {
    let mut machine = called(parts, patience_ms);
    let program: Vec<u8> = (1..=20).flat_map(record).collect();
    send(&mut machine, &block(address, &program));
    send(&mut machine, &block(0xFF80, &record(21)));
    send(&mut machine, &[0xAA, 0x80, 0xFF]);
    run_to(&mut machine, |machine| machine.cpu().pc() == 0xFF80);
    assert_eq!(memory(&machine, address, program.len()), program);
    assert_eq!(memory(&machine, 0xFF80, RECORD), record(21));
}

#[test]
fn blocks_load_from_0800h_up_and_start() {
    check_download(Parts::default(), 1500, 0x0800);
}

#[test]
fn a_block_aimed_at_the_loader_ends_the_download() {
    let mut machine = called(Parts::default(), 1500);
    assert_eq!(machine.screen().unwrap().text().trim(), "");
    send(&mut machine, &block(0x0100, &[0x76; 64]));
    run_to_text(&mut machine, "A: no disk");
}
