//! The boot header in a disk's first sector, and whether the 1715's boot ROM would accept it.

use super::contents::Contents;
use super::disk::Form;
use super::layout::Geometry;
use super::sector::{Encoding, Place, Sector};

const RECORD: usize = 128;
/// Where the header describes the ordinary tracks.
const TRACK_DESCRIPTION: usize = 0x64;

// The load list in a control record.
const FIRST_ENTRY: usize = 0x0C;
const ENTRY_SIZE: usize = 5;
const END_OF_LIST: u8 = 0xFF;
const NEXT_RECORD: u8 = 0xFE;
/// Enough to fill the memory a record at a time. A longer list runs in a circle.
const MAX_ENTRIES: usize = 512;

fn word(bytes: &[u8], at: usize) -> usize {
    usize::from(u16::from_le_bytes([bytes[at], bytes[at + 1]]))
}

/// Whether a disk that begins with these bytes has a header with track descriptions.
pub fn has_header(start: &[u8]) -> bool {
    start.len() >= RECORD && matches!(word(start, 0), 0xF002 | 0xF003)
}

/// Turns the control record that begins a system into a header that also describes its disk. It
/// must name itself at 04h.
pub fn describe(start: &mut [u8], geometry: Geometry) {
    let Geometry { form, cylinders, sides, track, .. } = geometry;
    let recording =
        2 * u8::from(form != Form::Standard) + u8::from(track.encoding == Encoding::Mfm);
    let two_sides = u8::from(sides == 2);
    let description: [u8; 8] =
        [cylinders as u8, track.sectors, track.size_code, 0, recording, two_sides, two_sides, 0];
    start[..2].copy_from_slice(&0xF002_u16.to_le_bytes());
    start[TRACK_DESCRIPTION..][..3 * description.len()].copy_from_slice(&description.repeat(3));
}

/// Whether the header at the start of a disk describes this geometry.
pub fn describes(start: &[u8], geometry: Geometry) -> bool {
    has_header(start) && {
        let description = &start[TRACK_DESCRIPTION..];
        usize::from(description[0]) == geometry.cylinders
            && description[1..3] == [geometry.track.sectors, geometry.track.size_code]
            && (description[5] != 0) == (geometry.sides == 2)
    }
}

/// Whether the header at the start of a disk describes tracks of another kind.
pub fn contradicts(start: &[u8], geometry: Geometry) -> bool {
    has_header(start) && {
        let [cylinders, sectors, size_code] = [0, 1, 2].map(|at| start[TRACK_DESCRIPTION + at]);
        let is_description = (35..=86).contains(&cylinders) && sectors > 0 && size_code <= 3;
        is_description && (sectors, size_code) != (geometry.track.sectors, geometry.track.size_code)
    }
}

/// Follows the load list as the ROM does, and gives the address at which the system starts. The
/// error says why the disk does not boot.
pub fn check(contents: &Contents) -> Result<u16, String> {
    load(contents).map(|(start, _)| start)
}

/// The same, with the bytes that the ROM loads.
pub fn load(contents: &Contents) -> Result<(u16, Vec<u8>), String> {
    const NO_HEADER: &str = "its first sector is no boot header of a 1715";
    let first = contents.find(Place::FIRST, 1).and_then(Sector::good_bytes);
    let first = first.ok_or("cylinder 0 side 0 has no readable sector 1")?;
    if matches!(first, [0x52 | 0x53, 0xF1, ..]) {
        return Err("its system is for a K 1520".into());
    }
    let records = records(contents, first);
    let record = |number: usize| match records.get(number.wrapping_sub(1)) {
        Some(Some(record)) => Ok(*record),
        Some(None) if has_header(first) => Err(format!("record {number} is unreadable")),
        _ => Err(NO_HEADER.to_owned()),
    };
    let mut number = word(first, if has_header(first) { 4 } else { 0 });
    let (mut control, mut at) = (record(number)?, FIRST_ENTRY);
    let start = word(control, 9);
    let mut start_is_loaded = false;
    let mut loaded: Vec<u8> = Vec::new();
    for _ in 0..MAX_ENTRIES {
        let Some(entry) = control.get(at..at + ENTRY_SIZE) else { break };
        let (address, count, next) = (word(entry, 0), word(entry, 2), entry[4]);
        at += ENTRY_SIZE;
        for number in number + 1..=number + count {
            loaded.extend(record(number)?);
        }
        // A list that runs in a circle must not fill the host's memory.
        loaded.truncate(0x10000);
        number += count;
        start_is_loaded |= (address..address + count * RECORD).contains(&start);
        match next {
            END_OF_LIST if start_is_loaded => return Ok((start as u16, loaded)),
            END_OF_LIST => break,
            NEXT_RECORD if at + 2 <= RECORD => {
                number = word(control, at);
                (control, at) = (record(number)?, FIRST_ENTRY);
            }
            _ => {}
        }
    }
    Err(NO_HEADER.to_owned())
}

/// The records that the ROM counts through, with `None` for those it cannot read.
fn records<'a>(contents: &'a Contents, first: &[u8]) -> Vec<Option<&'a [u8]>> {
    let found = contents.sectors(Place::FIRST);
    let highest = found.iter().map(|sector| sector.id.number).max().unwrap_or(0);
    let found_format = (highest, (first.len() / RECORD).ilog2() as u8);
    let description = |index: usize| &first[TRACK_DESCRIPTION + 8 * index..];
    let (cylinders, sides, alternate) = match has_header(first) {
        true => (
            description(0)[0].into(),
            1 + usize::from(description(0)[5] != 0),
            description(0)[6] != 0,
        ),
        false => (contents.form().nominal_cylinders(), 1, true),
    };
    let mut places: Vec<Place> = Place::all(cylinders, sides).collect();
    if !alternate {
        places.sort_by_key(|place| place.side);
    }
    let stride = contents.stride();
    let mut records: Vec<Option<&[u8]>> = Vec::new();
    for place in places {
        let own = description(if place.cylinder == 0 { 1 + place.side } else { 0 });
        let (sectors, size_code) = if has_header(first) { (own[1], own[2]) } else { found_format };
        let size = RECORD << size_code.min(3);
        for number in 1..=sectors {
            let sector = contents.find(place.strided(stride), number);
            let bytes = sector.and_then(Sector::good_bytes).filter(|bytes| bytes.len() == size);
            records.extend((0..size).step_by(RECORD).map(|at| bytes.map(|b| &b[at..at + RECORD])));
        }
    }
    records
}
