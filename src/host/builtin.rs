//! The built-in system disks, put together from the assembled files under `disks/bin`.

use anyhow::Result;

use crate::floppy::boot;
use crate::floppy::contents::Contents;
use crate::floppy::cpm::{FileSystem, Name};
use crate::floppy::disk::Disk;
use crate::floppy::layout::Layout;
use crate::floppy::sector::Place;
use crate::outside::system::System;

/// The system's second record begins with its name, and then the columns of the screen that it is
/// made for.
const NAME: &[u8] = b"r1715";
const NAME_AT: usize = 128;

/// The programs that every machine has. Its own stand between the two groups.
const FIRST_PROGRAMS: [(&str, &[u8]); 5] = [
    ("HELP.COM", include_bytes!("../../disks/bin/help.com")),
    ("TOUR.COM", include_bytes!("../../disks/bin/tour.com")),
    ("COPY.COM", include_bytes!("../../disks/bin/copy.com")),
    ("FREE.COM", include_bytes!("../../disks/bin/free.com")),
    ("EDIT.COM", include_bytes!("../../disks/bin/edit.com")),
];
const LAST_PROGRAMS: [(&str, &[u8]); 1] =
    [("XMODEM.COM", include_bytes!("../../disks/bin/xmodem.com"))];

impl System {
    /// A 780K system disk with the programs on it.
    pub fn disk(&self) -> Disk {
        self.disk_in(Layout::SCP_780K)
            .expect("the built-in files have valid names and fit the disk")
    }

    /// The same in another layout.
    pub fn disk_in(&self, layout: Layout) -> Result<Disk> {
        let mut files = FileSystem::empty(layout);
        for (name, bytes) in FIRST_PROGRAMS.iter().chain(self.programs).chain(&LAST_PROGRAMS) {
            files.write(Name::new(0, name).map_err(anyhow::Error::msg)?, bytes)?;
        }
        let mut tracks: Vec<u8> = self.tracks.to_vec();
        if self.describes_tracks {
            boot::describe(&mut tracks, layout.geometry);
        }
        files.to_disk(&tracks)
    }
}

/// The built-in disk of the default machine.
#[cfg(test)]
pub fn disk() -> Disk {
    crate::machines::Model::default().system().disk()
}

/// The disk with its system made for a screen of so many columns, if it has the built-in system
/// and that is made for another.
pub fn remade_for(disk: &Disk, columns: u8) -> Option<Disk> {
    let place = Place { cylinder: 0, side: 0 };
    let mut first_track = Disk::blank(disk.form);
    first_track.set_track(0, 0, disk.track(0, 0)?.clone());
    let mut contents = Contents::of(&first_track);
    let mut sector: Vec<u8> = contents.find(place, 1)?.good_bytes()?.to_vec();
    let (name, rest) = sector.get_mut(NAME_AT..)?.split_at_mut_checked(NAME.len())?;
    if name != NAME || std::mem::replace(rest.first_mut()?, columns) == columns {
        return None;
    }
    contents.write(place, &[(1, &sector)]);
    let mut remade = disk.clone();
    remade.set_track(0, 0, contents.track(place));
    Some(remade)
}
