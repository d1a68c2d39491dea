//! Which of the known layouts a disk or a raw image has.

use std::cmp::Reverse;

use super::definition::Definition;
use super::directory::{self, Slot};
use super::file_system::{Reading, readings};
use super::fit::{Doubt, Fit};
use super::flat::Flat;
use super::parameters::{Parameters, RECORD};
use crate::floppy::boot;
use crate::floppy::contents::Contents;
use crate::floppy::disk::Form;
use crate::floppy::layout::{Layout, Standing, TrackFormat};
use crate::floppy::sector::{FILLER, Place};

/// No disk is this small, so a raw file of up to this length can only be a short one.
const SURELY_SHORT: usize = 64 * 1024;
/// A longer short file ends within this many bytes of its data.
const SHORT_TAIL: usize = 16 * 1024;
/// How far into a raw file the directory of another machine is looked for.
const SYSTEM_AREA: usize = 128 * 1024;

/// The layouts that fit best, by directory and then by tracks. None, if the disk is not CP/M's.
pub fn detect(contents: &Contents) -> Vec<Layout> {
    let stride = contents.stride();
    let form = if stride == 2 { Form::Mini40 } else { contents.form() };
    let numbers = |place: Place, format: TrackFormat| {
        let all = contents.sectors(place.strided(stride)).iter().filter(|it| it.id_crc_ok);
        all.filter(move |it| it.id.size_code == format.size_code).map(|sector| sector.id.number)
    };
    let has = |place: Place, format: TrackFormat| {
        let highest = numbers(place, format).max().unwrap_or(0);
        highest > format.sectors / 2 && highest <= format.sectors
    };
    best_layouts(|layout| {
        let geometry = layout.geometry;
        // An 80-track drive may also have written 40 tracks side by side.
        if geometry.form != form && (geometry.form, form) != (Form::Mini40, Form::Mini80) {
            return None;
        }
        let places = || Place::all(geometry.cylinders, geometry.sides);
        let highest: Vec<u8> =
            places().filter_map(|at| numbers(at, geometry.track).max()).collect();
        let exact = highest.iter().filter(|&&number| number == geometry.track.sectors).count();
        let on_side = |side: usize| {
            let tracks = (0..geometry.cylinders).map(|cylinder| Place { cylinder, side });
            tracks.filter(|&place| has(place, geometry.track)).count()
        };
        if exact == 0
            || 2 * exact < highest.len()
            || (geometry.sides == 1 && on_side(1) > on_side(0) / 2)
        {
            return None;
        }
        let present = geometry.tracks().filter(|&(place, format)| has(place, format)).count();
        let absent = places().count() - present;
        let fit = fit(layout, || readings(contents, layout))?;
        let is_likely = fit.shows_files() || (fit.is_blank() && absent < present / 4);
        // Short system tracks can pass for ordinary ones that have lost sectors.
        let is_full = |&(at, format): &(Place, TrackFormat)| {
            numbers(at, format).max() == Some(format.sectors)
        };
        let full = geometry.tracks().take(4).filter(is_full).count();
        is_likely.then_some((fit, (present.saturating_sub(absent), full)))
    })
    .into_iter()
    .map(|(layout, _)| layout)
    .collect()
}

/// What speaks against this layout of a disk.
pub fn doubt(contents: &Contents, layout: Layout) -> Option<Doubt> {
    let fit_of = |layout| fit(layout, || readings(contents, layout)).unwrap_or_default();
    let own = fit_of(layout);
    own.doubt.or_else(|| doubt_about_skew(layout, own, fit_of))
}

/// A directory that fills whole tracks looks right in any order of sectors. All that shows a skew
/// then is data behind the ends of files, of which that skew would leave none.
fn doubt_about_skew(layout: Layout, own: Fit, fit_of: impl Fn(Layout) -> Fit) -> Option<Doubt> {
    let (parameters, track) = (Parameters::of(layout), layout.geometry.track);
    let explicable = track.sector_size() / RECORD..=2 * own.good * parameters.records_per_block();
    let explains = |skew: usize| {
        let mut other = layout;
        other.skew = skew;
        let fit = fit_of(other);
        (fit.good, fit.doubt, fit.mismatches) == (own.good, None, 0)
    };
    (parameters.directory_bytes().is_multiple_of(track.bytes())
        && explicable.contains(&own.mismatches)
        && (2..=usize::from(track.sectors) / 2).any(explains))
    .then_some(Doubt::Skew)
}

/// The layouts that fit a raw image best, by directory, boot header and size in this order; and
/// what speaks against the first.
pub fn detect_raw(bytes: &[u8]) -> (Vec<Layout>, Option<Doubt>) {
    let mut best = best_layouts(|layout| {
        let is_whole = layout.geometry.stretched(bytes.len())?.bytes() == bytes.len();
        let is_short = bytes.len() < layout.geometry.bytes() && bytes.len().is_multiple_of(RECORD);
        if !is_whole && !is_short {
            return None;
        }
        let fit = raw_fit(bytes, layout);
        let is_described = boot::describes(bytes, layout.geometry);
        let is_unused =
            !fit.shows_files() && fit.garbage == 0 && layout.standing == Standing::Usual;
        let has_directory = fit.good + fit.erased > fit.garbage
            || (is_unused && bytes.len() >= fresh_length(layout));
        let is_fresh = is_unused && bytes.len() == fresh_length(layout);
        let shape = (is_described, is_whole, bytes.len() == layout.geometry.bytes(), is_fresh);
        (is_whole || is_described || has_directory).then_some((fit, shape))
    });
    // What cpmtools leaves of a 148K disk fits 308K too. Padding it to the smaller harms neither.
    if best.len() > 1 && best[0].1.shows_files() && ends_with_data(bytes, Layout::SCP_308K) {
        best.retain(|&(layout, _)| layout != Layout::SCP_308K);
    }
    // Behind an empty directory all is blank, which is no sign of a disk with other tracks.
    if let Some(&(first, fit)) = best.first()
        && fit.is_blank()
        && bytes.len() == first.geometry.bytes()
    {
        best.retain(|(it, _)| it.geometry == first.geometry || it.start() <= first.start());
    }
    let doubt = best.first().and_then(|&(layout, fit)| raw_doubt(bytes, layout, fit));
    (best.into_iter().map(|(layout, _)| layout).collect(), doubt)
}

/// Also what does not make another layout more likely.
fn raw_doubt(bytes: &[u8], layout: Layout, fit: Fit) -> Option<Doubt> {
    let is_described = boot::describes(bytes, layout.geometry);
    let is_unproven = layout.standing == Standing::Further && bytes.len() < layout.geometry.bytes();
    let is_elsewhere = !fit.shows_files() && !is_described && has_a_directory(bytes);
    let last_doubt = (is_unproven && !is_described).then_some(Doubt::Size);
    let skew = || doubt_about_skew(layout, fit, |other| raw_fit(bytes, other));
    is_elsewhere.then_some(Doubt::Elsewhere).or(fit.doubt).or_else(skew).or(last_doubt)
}

/// Whether the last track has been written, as in a file that grew with its contents.
fn ends_with_data(bytes: &[u8], layout: Layout) -> bool {
    bytes.iter().rev().take(layout.geometry.track.bytes()).any(|&byte| byte != FILLER)
}

/// The length at which cpmtools' mkfs.cpm stops.
fn fresh_length(layout: Layout) -> usize {
    let tracks = Parameters::of(layout).directory_bytes().div_ceil(layout.geometry.track.bytes());
    layout.geometry.offset(layout.system_tracks + tracks)
}

fn raw_fit(bytes: &[u8], layout: Layout) -> Fit {
    let (flat, definition) = (Flat::raw(bytes), Definition::of(layout));
    let fit = fit(layout, || flat.readings(&definition)).unwrap_or_default();
    // A short file ends where the last write did. One that goes on is a smaller disk.
    let is_other_size = (SURELY_SHORT + 1..layout.geometry.bytes()).contains(&bytes.len())
        && bytes[bytes.len() - SHORT_TAIL..].iter().all(|&byte| byte == FILLER)
        && !boot::describes(bytes, layout.geometry);
    let doubts =
        [(is_other_size, Doubt::Size), (boot::contradicts(bytes, layout.geometry), Doubt::Header)];
    let own = doubts.into_iter().find(|(applies, _)| *applies).map(|(_, doubt)| doubt);
    Fit { doubt: fit.doubt.or(own), ..fit }
}

/// `None` if no sector of the directory is there.
fn fit<'a, I>(layout: Layout, sectors: impl Fn() -> I) -> Option<Fit>
where
    I: Iterator<Item = Reading<'a>>,
{
    let usual = Parameters::of(layout);
    let first = |bytes: usize| sectors().take(bytes.div_ceil(usual.sector_size));
    first(usual.directory_bytes()).find(|sector| !sector.bytes().is_empty())?;
    let mut start: Vec<u8> = Vec::new();
    for (index, sector) in first(2 * usual.directory_bytes()).enumerate() {
        start.extend(sector.bytes());
        start.resize((index + 1) * usual.sector_size, FILLER);
    }
    Some(Fit::of(directory::parameters_for(layout, &start), sectors()))
}

/// Whether some record near the start begins the directory of a disk with files, of any layout.
fn has_a_directory(bytes: &[u8]) -> bool {
    let lenient = Parameters::any();
    let is_directory = |record: &[u8]| {
        let slots = directory::parse(record, lenient);
        let is_file = |slot: &Slot| slot.listed().is_some_and(|it| it.is_ordinary());
        slots.iter().any(is_file) && !slots.iter().any(Slot::is_damaged)
    };
    let records = bytes[..bytes.len().min(SYSTEM_AREA)].chunks_exact(RECORD);
    records.filter(|record| record[0] <= b' ' && record[1].is_ascii()).any(is_directory)
}

/// The layouts that fit best, in the order of [`Layout::known`]. `judge` gives a layout's fit,
/// and how well its geometry suits the disk.
fn best_layouts<S: Ord>(judge: impl Fn(Layout) -> Option<(Fit, S)>) -> Vec<(Layout, Fit)> {
    let rank = |layout: Layout| {
        let (fit, shape) =
            judge(layout).filter(|(fit, _)| fit.shows_files() || !layout.is_rare())?;
        let standing = Reverse(layout.standing);
        if !fit.shows_files() {
            // The nonsense in two places cannot be compared, beyond a stray entry or two.
            let blankness = fit.is_blank().then_some(Reverse(fit.garbage));
            return Some(((layout, fit), (None, shape, None, blankness, standing)));
        }
        // One damaged entry can look like other blocks, and is no reason to try another geometry.
        let trust = Reverse(fit.doubt.map(|it| it.spoils_reading() && it != Doubt::Blocks));
        let entries = (fit.data_follow, fit.good, Reverse(fit.odd + fit.garbage), fit.erased);
        let is_mostly_good = fit.good + fit.erased > fit.odd;
        Some(((layout, fit), (Some((trust, is_mostly_good)), shape, Some(entries), None, standing)))
    };
    let ranked: Vec<((Layout, Fit), _)> = Layout::known().filter_map(rank).collect();
    let best = ranked.iter().map(|(_, rank)| rank).max();
    ranked.iter().filter(|(_, rank)| Some(rank) == best).map(|&(found, _)| found).collect()
}
