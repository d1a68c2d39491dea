//! Each machine's edition of the built-in system.

use super::{Machine, Model};
use crate::outside::system::System;

/// What the BIOS boots from with an 8272. The boards with PIOs stop before FM and 8".
const LAYOUTS_OF_8272: &[&str] =
    &["780k", "624k", "390k", "308k", "190k", "185k", "148k", "168k", "600k", "296k"];
const LAYOUTS_OF_PIOS: &[&str] = LAYOUTS_OF_8272.split_at(7).0;

/// The system that is assembled into a folder of `disks/bin`. A rack's has programs for its cards.
macro_rules! system {
    ($name:literal, $folder:literal, $layouts:ident, rack $(, $program:literal $file:literal)*) => {
        system!($name, $folder, $layouts, "PROM.COM" "prom", "SHARE.COM" "share", "TAPE.COM" "tape" $(, $program $file)*)
    };
    ($name:literal, $folder:literal, $layouts:ident $(, $program:literal $file:literal)*) => {
        System {
            name: $name,
            tracks: include_bytes!(concat!("../../disks/bin/", $folder, "/system.bin")),
            describes_tracks: false,
            layouts: $layouts,
            programs: &[
                ("FORMAT.COM", include_bytes!(concat!("../../disks/bin/", $folder, "/format.com"))),
                $(($program, include_bytes!(concat!("../../disks/bin/", $file, ".com")))),*
            ],
        }
    };
}

static PC1715: System = system!("builtin", "pc1715", LAYOUTS_OF_PIOS);
static PC1715W: System =
    System { describes_tracks: true, ..system!("builtin-pc1715w", "pc1715w", LAYOUTS_OF_8272) };
static K1520: System = system!("builtin-k1520", "k1520", LAYOUTS_OF_PIOS, rack);
static K1520_K5126: System =
    system!("builtin-k1520-k5126", "k1520-k5126", LAYOUTS_OF_8272, rack, "TRACKS.COM" "tracks");

impl Model {
    pub fn system(self) -> &'static System {
        match self {
            Self::Pc1715 => &PC1715,
            Self::Pc1715w => &PC1715W,
            Self::K1520 | Self::K1520Panel | Self::K1520Ms1 => &K1520,
            Self::K1520K5126 => &K1520_K5126,
        }
    }
}

impl Machine {
    /// The system tracks for the default machine with its console on V.24.
    pub const HOST_CONSOLE_SYSTEM: &[u8] =
        include_bytes!("../../disks/bin/pc1715/host-console.bin");

    /// The system on its built-in disk.
    pub fn system(&self) -> &'static System {
        let model = match self {
            Self::Pc1715(_) => Model::Pc1715,
            Self::Pc1715w(_) => Model::Pc1715w,
            Self::K1520(rack) if rack.has_k5126() => Model::K1520K5126,
            Self::Ms1(ms1) if ms1.has_k5126() => Model::K1520K5126,
            Self::K1520(_) | Self::Ms1(_) => Model::K1520,
        };
        model.system()
    }
}
