//! The 1715W from outside: how it is put together, and what it offers.

use super::board::{Board, CLOCK_RATE};
use super::memory::Memory;
use super::video::Video;
use crate::boards::fdc::Fdc;
use crate::boards::keyboard::{Keyboard, KeyboardRom};
use crate::boards::run_loop::{Core, MainBoard};
use crate::boards::serial::{Serial, Wiring};
use crate::boards::transient::Transient;
use crate::chips::Rom;
use crate::chips::ctc::Ctc;
use crate::chips::dma::Dma;
use crate::floppy::drive::{Drive, DriveModel};
use crate::outside::computer::{Computer, Lack};
use crate::outside::drive::{DRIVES, DriveSound, DriveStatus};
use crate::outside::font::Font;
use crate::outside::input::Input;
use crate::outside::keys::Keys;
use crate::outside::line::{Connectors, Device, Plug, Port};
use crate::outside::processor::Processor;
use crate::outside::screen::Screen;
use crate::outside::wires::{Trip, Wires};
use crate::time::{ClockRate, TStates};

/// The project's own boot ROM. Its source is in `roms/boot-1715w`.
pub const BOOT_ROM: &Rom = include_bytes!("../../../roms/bin/boot-1715w.bin");

/// What a machine is built from.
#[derive(Clone, Debug)]
pub struct Parts {
    pub boot_rom: Rom,
    pub keyboard_rom: Rom,
    /// Which characters the codes stand for in a font that is not one of ours.
    pub fonts: [Font; 2],
    pub drives: [DriveModel; DRIVES],
    /// The DIP switch S8; an open switch reads 1.
    pub switches: u8,
    pub wiring: Wiring,
}

impl Default for Parts {
    fn default() -> Self {
        Self {
            boot_rom: *BOOT_ROM,
            keyboard_rom: *KeyboardRom::default().rom(),
            fonts: [Font::Ascii, Font::German],
            drives: Default::default(),
            switches: 0xFF,
            wiring: Wiring::default(),
        }
    }
}

pub type Pc1715w = Core<Board>;

impl Pc1715w {
    /// At power-on, with empty drives.
    pub fn new(parts: Parts) -> Self {
        let mut board = Board {
            now: TStates::ZERO,
            schedule: Transient::default(),
            memory: Memory::new(&parts.boot_rom),
            dma: Dma::default(),
            spared_cycle: TStates::ZERO,
            fdc: Fdc::new(parts.drives, CLOCK_RATE),
            floppy_control: 0,
            tc: false,
            ctc: Ctc::default(),
            serial: Serial::new(&parts.wiring, CLOCK_RATE).with_baud_ctc(TStates(2)),
            keyboard: Keyboard::new(&parts.keyboard_rom, CLOCK_RATE),
            video: Video::new(parts.fonts, CLOCK_RATE),
            switches: parts.switches,
            stalled: false,
            nmi: false,
        };
        board.control_floppy(0);
        Self::on(board)
    }

    /// The same parts at power-on, but the serial side of `configured`.
    pub fn power_cycled(&self, configured: Option<&Self>) -> Self {
        let mut machine = Self::new(Parts {
            boot_rom: self.board.memory.rom,
            keyboard_rom: *self.board.keyboard.rom(),
            fonts: self.board.video.foreign_fonts,
            drives: self.board.fdc.drives().each_ref().map(Drive::model),
            switches: self.board.switches,
            wiring: Wiring::default(),
        });
        if let Some(configured) = configured {
            machine.board.serial.clone_from(&configured.board.serial);
        }
        machine
    }
}

impl Board {
    fn poke(&mut self, bank: u8, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.store(bank, address.wrapping_add(offset as u16), byte);
        }
    }

    /// The reset key reaches neither the RAM nor the display card nor the keyboard.
    fn reset(&mut self) {
        let now = self.horizon();
        (self.stalled, self.nmi) = (false, false);
        self.memory.set_register(0);
        self.dma.reset();
        self.ctc.reset(now);
        self.cascade();
        self.serial.reset(now);
        self.control_floppy(0);
        self.output(0x28, 0);
    }
}

impl Computer for Pc1715w {
    fn name(&self) -> &'static str {
        "robotron 1715W"
    }

    fn clock_rate(&self) -> ClockRate {
        CLOCK_RATE
    }

    fn now(&self) -> TStates {
        self.board.now
    }

    fn run_until(&mut self, end: TStates) {
        Core::run_until(self, end);
    }

    fn run_to_wire(&mut self, _: usize, end: TStates, wires: &Wires) -> Option<Trip> {
        Core::run_to_wire(self, end, wires)
    }

    fn wait_in_halt(&mut self, _: usize, end: TStates) {
        Core::wait_in_halt(self, end);
    }

    fn apply(&mut self, input: &Input) {
        let board = &mut *self.board;
        board.catch_up();
        let now = board.horizon();
        match input {
            Input::Key(key, down) => board.keyboard.set(*key, *down, now),
            Input::Reset => {
                self.cpu.reset();
                board.reset();
            }
            Input::Nmi => board.nmi = true,
            Input::Disk(drive, model, disk) => {
                board.fdc.change_disk(*drive, *model, disk.clone(), now)
            }
            Input::Line(line) => board.serial.apply(line, now),
            // The RAM beneath the ROM and the display card is that of bank 1.
            Input::Poke(address, bytes) => {
                board.poke(board.memory.source_bank().max(1), *address, bytes)
            }
            Input::PokeBank(bank, address, bytes) => board.poke(*bank, *address, bytes),
            Input::Registers(registers) => self.cpu.set_registers(registers),
            // Bank 1 differs from bank 0 only where that has the ROM and the display card.
            Input::Rom(on) if *on != board.is_rom_on() => {
                board.memory.set_register(if *on { 0x00 } else { 0x11 })
            }
            _ => {}
        }
        board.reschedule();
    }

    fn processor(&self, _: usize) -> &dyn Processor {
        self
    }

    fn describe(&self) -> Vec<(String, String)> {
        let Board { memory, dma, ctc, fdc, video, .. } = &*self.board;
        let (source, destination) = (memory.source_bank(), memory.destination_bank());
        let own = [
            ("banks", format!("source {source}, destination {destination}")),
            ("dma", dma.to_string()),
            ("system-ctc", ctc.describe(self.board.horizon())),
            ("8272", format!("{}port 20h: {:02X}", fdc.describe(), self.board.floppy_control)),
            ("8275", video.to_string()),
        ];
        [own.map(|(name, text)| (name.into(), text)).into(), self.board.serial.describe()].concat()
    }

    fn screen(&self) -> Result<&dyn Screen, Lack> {
        Ok(&self.board.video)
    }

    fn keyboard(&self) -> Result<&dyn Keys, Lack> {
        Ok(&self.board.keyboard)
    }

    fn has_unread_key(&self) -> bool {
        self.board.serial.keyboard_backlog()
    }

    fn drives(&self) -> &[Drive] {
        self.board.fdc.drives()
    }

    fn drive_status(&self, drive: usize) -> DriveStatus {
        self.board.fdc.status(drive)
    }

    fn take_drive_sounds(&mut self) -> Vec<DriveSound> {
        self.board.fdc.take_sounds()
    }
}

impl Connectors for Pc1715w {
    fn ports(&self) -> Vec<Port> {
        self.board.serial.ports()
    }

    fn plug(&self, port: Port) -> Option<Plug> {
        self.board.serial.plug(port)
    }

    fn device(&mut self, port: Port) -> Option<&mut Device> {
        self.board.serial.device(port)
    }
}
