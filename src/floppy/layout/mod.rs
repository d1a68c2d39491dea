//! The disk layouts of SCP and CP/A: where the sectors are, and the CP/M file system in them.

mod geometry;

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, de};

pub use geometry::{Geometry, TrackFormat};

use super::disk::Form::{self, Mini40, Mini80, Standard};
use super::sector::Encoding::{self, Fm, Mfm};
use super::sector::Place;

/// A geometry and the parameters of its file system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The first is the one that is shown.
    names: &'static [&'static str],
    pub geometry: Geometry,
    pub block_size: usize,
    pub system_tracks: usize,
    pub directory_entries: usize,
    pub skew: usize,
    pub standing: Standing,
}

/// How readily a disk is taken to have a layout. Where several fit equally well, the first wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Usual,
    /// A variant that only files can show, so a new disk never has it.
    Rare,
    /// A raw file has to have its full length to be sure of it.
    Further,
}

/// Form, cylinders and sides.
type Drive = (Form, usize, usize);

const SS40: Drive = (Mini40, 40, 1);
const DS40: Drive = (Mini40, 40, 2);
const SS80: Drive = (Mini80, 80, 1);
const DS80: Drive = (Mini80, 80, 2);
const SS77: Drive = (Standard, 77, 1);

/// The columns are names; drive; recording, sectors and their size; block size; system tracks;
/// directory entries.
impl Layout {
    /// CP/A's own layout.
    pub const CPA_800K: Self = Self::new(&["800k", "cpa800"], DS80, (Mfm, 5, 1024), 2048, 0, 192);
    /// SCP's, with system tracks.
    pub const SCP_780K: Self = Self::new(&["780k", "scp780"], DS80, (Mfm, 5, 1024), 2048, 4, 128);
    /// It has 64 directory entries in CP/A's BIOS, and 128 in CP/A's manual. There are disks of
    /// both kinds.
    pub const SCP_308K: Self = Self::new(&["308k"], SS80, (Mfm, 16, 256), 2048, 3, 64);

    /// The usual ones.
    pub const ALL: [Self; 12] = [
        Self::CPA_800K,
        Self::SCP_780K,
        Self::new(&["780k-a5120", "cpa780"], DS80, (Mfm, 5, 1024), 2048, 4, 128).loader(3),
        Self::new(&["624k", "scp624"], DS80, (Mfm, 16, 256), 2048, 4, 128),
        Self::new(&["400k"], SS80, (Mfm, 5, 1024), 2048, 0, 128),
        Self::new(&["390k"], SS80, (Mfm, 5, 1024), 2048, 2, 128),
        Self::SCP_308K,
        Self::new(&["200k"], SS40, (Mfm, 5, 1024), 1024, 0, 64),
        Self::new(&["190k"], SS40, (Mfm, 5, 1024), 1024, 2, 64),
        Self::new(&["185k", "1715"], SS40, (Mfm, 5, 1024), 1024, 3, 64),
        Self::new(&["148k"], SS40, (Mfm, 16, 256), 2048, 3, 64),
        Self::new(&["243k", "ibm-3740"], SS77, (Fm, 26, 128), 1024, 2, 64),
    ];

    /// What cpmtools calls scp640, scp800, scp780 and scp624.
    const RARE: [Self; 4] = [
        Self::new(&["640k"], DS80, (Mfm, 16, 256), 2048, 0, 128),
        Self::new(&["800k-128"], DS80, (Mfm, 5, 1024), 2048, 0, 128),
        Self::new(&["790k"], DS80, (Mfm, 5, 1024), 2048, 2, 128),
        Self::new(&["632k"], DS80, (Mfm, 16, 256), 2048, 2, 128),
    ];

    /// The rest of the table by which CP/A's BIOS recognises disks, with the system tracks of
    /// 26 x 128 that its FORMAT offers; and three that are not in it.
    const FURTHER: [Self; 38] = [
        Self::new(&["720k"], DS80, (Mfm, 9, 512), 2048, 0, 128),
        Self::new(&["520k"], DS80, (Mfm, 26, 128), 2048, 0, 128),
        Self::new(&["390k-a5120"], SS80, (Mfm, 5, 1024), 2048, 2, 128).loader(2),
        Self::new(&["360k"], SS80, (Mfm, 9, 512), 2048, 0, 128),
        Self::new(&["260k"], SS80, (Mfm, 26, 128), 2048, 0, 128),
        Self::new(&["252k"], SS80, (Mfm, 26, 128), 2048, 2, 128),
        Self::new(&["400k-ds"], DS40, (Mfm, 5, 1024), 2048, 0, 128),
        Self::new(&["360k-ds"], DS40, (Mfm, 9, 512), 2048, 0, 128),
        Self::new(&["304k"], DS40, (Mfm, 16, 256), 2048, 4, 128),
        Self::new(&["260k-ds"], DS40, (Mfm, 26, 128), 2048, 0, 128),
        Self::new(&["190k-a5120"], SS40, (Mfm, 5, 1024), 1024, 2, 64).loader(2),
        Self::new(&["180k"], SS40, (Mfm, 9, 512), 1024, 0, 64),
        Self::new(&["130k"], SS40, (Mfm, 26, 128), 1024, 0, 64),
        Self::new(&["123k"], SS40, (Mfm, 26, 128), 1024, 2, 64),
        Self::new(&["346k"], SS77, (Fm, 9, 512), 2048, 0, 128),
        Self::new(&["336k"], SS77, (Fm, 9, 512), 2048, 2, 128),
        Self::new(&["336k-a5120"], SS77, (Fm, 9, 512), 2048, 2, 128).loader(2),
        Self::new(&["308k-8in"], SS77, (Fm, 4, 1024), 2048, 0, 64),
        Self::new(&["296k"], SS77, (Fm, 4, 1024), 2048, 3, 64),
        Self::new(&["296k-a5120"], SS77, (Fm, 4, 1024), 2048, 3, 64).loader(3),
        Self::new(&["296k-scp"], SS77, (Fm, 4, 1024), 2048, 3, 64).loader(1),
        Self::new(&["296k-256"], SS77, (Fm, 16, 256), 2048, 3, 64),
        Self::new(&["296k-256-a5120"], SS77, (Fm, 16, 256), 2048, 3, 64).loader(3),
        Self::new(&["250k"], SS77, (Fm, 26, 128), 1024, 0, 64),
        Self::new(&["616k"], SS77, (Mfm, 8, 1024), 2048, 0, 128),
        Self::new(&["600k"], SS77, (Mfm, 8, 1024), 2048, 2, 128),
        Self::new(&["600k-a5120"], SS77, (Mfm, 8, 1024), 2048, 2, 128).loader(2),
        Self::new(&["600k-scp"], SS77, (Mfm, 8, 1024), 2048, 2, 128).loader(1),
        Self::new(&["616k-512"], SS77, (Mfm, 16, 512), 2048, 0, 128),
        Self::new(&["600k-512"], SS77, (Mfm, 16, 512), 2048, 2, 128),
        Self::new(&["600k-512-a5120"], SS77, (Mfm, 16, 512), 2048, 2, 128).loader(2),
        Self::new(&["486k"], SS77, (Mfm, 26, 256), 2048, 2, 128),
        Self::new(&["384k"], SS77, (Mfm, 40, 128), 2048, 0, 128),
        Self::new(&["374k"], SS77, (Mfm, 40, 128), 2048, 2, 128),
        Self::new(&["374k-a5120"], SS77, (Mfm, 40, 128), 2048, 2, 128).loader(2),
        // These are in CP/A's manual only.
        Self::new(&["350k"], SS80, (Mfm, 9, 512), 2048, 2, 128),
        Self::new(&["171k"], SS40, (Mfm, 9, 512), 1024, 2, 64),
        // Our own, with the tracks that the 1715W's boot ROM expects in 5.25" FM.
        Self::new(&["168k"], SS80, (Fm, 9, 256), 1024, 5, 64),
    ];

    pub fn known() -> impl Iterator<Item = Self> {
        let rare = Self::RARE.map(|layout| Self { standing: Standing::Rare, ..layout });
        let further = Self::FURTHER.map(|layout| Self { standing: Standing::Further, ..layout });
        Self::ALL.into_iter().chain(rare).chain(further)
    }

    pub fn is_rare(self) -> bool {
        self.standing == Standing::Rare
    }

    const fn new(
        names: &'static [&'static str],
        (form, cylinders, sides): Drive,
        (encoding, sectors, sector_size): (Encoding, u8, usize),
        block_size: usize,
        system_tracks: usize,
        directory_entries: usize,
    ) -> Self {
        let track = TrackFormat::new(encoding, sectors, sector_size);
        let geometry = Geometry { form, cylinders, sides, track, loader_tracks: 0 };
        // CP/A takes Digital Research's skew wherever a track has its 26 x 128.
        let skew = if sectors == 26 && sector_size == 128 { 6 } else { 1 };
        let standing = Standing::Usual;
        Self { names, geometry, block_size, system_tracks, directory_entries, skew, standing }
    }

    const fn loader(mut self, tracks: usize) -> Self {
        self.geometry.loader_tracks = tracks;
        self
    }

    /// The blocks of the file system, the directory's included.
    pub fn blocks(self) -> usize {
        let tracks = self.geometry.cylinders * self.geometry.sides - self.system_tracks;
        tracks * self.geometry.track.bytes() / self.block_size
    }

    /// Where the file system begins in a raw image.
    pub fn start(self) -> usize {
        self.geometry.offset(self.system_tracks)
    }

    /// Whether the raw images of both are the same to the byte, although their disks differ.
    pub fn is_twin_of(self, other: Self) -> bool {
        let essence = |it: Self| {
            (it.geometry.bytes(), it.start(), it.block_size, it.directory_entries, it.skew)
        };
        essence(self) == essence(other)
    }

    /// The track and number of each sector of the file system, in CP/M's order.
    pub fn data_sectors(self) -> impl Iterator<Item = (Place, u8)> {
        let order = move || every_nth(self.geometry.track.sectors.into(), self.skew);
        let tracks = self.geometry.tracks().skip(self.system_tracks);
        tracks.flat_map(move |(place, _)| order().map(move |index| (place, index as u8 + 1)))
    }
}

/// Goes round `0..count` in steps, moving on by one wherever it has been before.
pub fn every_nth(count: usize, step: usize) -> impl Iterator<Item = usize> {
    let mut visited: Vec<bool> = vec![false; count];
    let mut next = 0;
    (0..count).map(move |_| {
        while visited[next] {
            next = (next + 1) % count;
        }
        visited[next] = true;
        let index = next;
        next = (next + step) % count;
        index
    })
}

impl Default for Layout {
    fn default() -> Self {
        Self::CPA_800K
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.names[0])
    }
}

impl FromStr for Layout {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let matches = |name: &&str| name.eq_ignore_ascii_case(text.trim());
        Self::known().find(|layout| layout.names.iter().any(matches)).ok_or_else(|| {
            let names =
                Self::known().map(|layout| layout.names[0]).collect::<Vec<&str>>().join(", ");
            format!("unknown layout \"{text}\", expected {names}")
        })
    }
}

impl<'de> Deserialize<'de> for Layout {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_layout_holds_what_its_name_says() {
        for layout in Layout::known() {
            let name = layout.to_string();
            let kilobytes = layout.blocks() * layout.block_size / 1024;
            assert!(name.starts_with(&format!("{kilobytes}k")), "{name} holds {kilobytes}K");
            assert_eq!(name.to_uppercase().parse(), Ok(layout));
        }
    }

    #[test]
    fn an_unknown_name_lists_the_known() {
        assert!("1440k".parse::<Layout>().unwrap_err().contains("800k, 780k, 780k-a5120"));
    }

    #[test]
    fn the_8_inch_layout_has_digital_researchs_skew() {
        let layout: Layout = "243k".parse().unwrap();
        let order: Vec<u8> = layout.data_sectors().take(16).map(|(_, number)| number).collect();
        assert_eq!(order, [1, 7, 13, 19, 25, 5, 11, 17, 23, 3, 9, 15, 21, 2, 8, 14]);
    }
}
