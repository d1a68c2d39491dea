//! Our boot ROM beside the original, S550.

use super::booting::{boot, disks_that_turn, handover, kinds};
use super::*;

fn s550() -> Parts {
    let folder = std::env::var_os("R1715_ORIGINALS").expect("R1715_ORIGINALS is not set");
    let bytes = std::fs::read(std::path::Path::new(&folder).join("s550.bin")).unwrap();
    Parts { boot_rom: bytes.try_into().unwrap(), ..Parts::default() }
}

#[test]
#[ignore = "needs s550.bin in R1715_ORIGINALS"]
fn s550_boots_the_same_disks_but_later() {
    for system in kinds() {
        let times = [Parts::default(), s550()]
            .map(|parts| boot(&mut machine_with(parts, 0, system.drive, system.disk()), &system));
        let [ours, original] = times.map(|time| CLOCK_RATE.duration(time));
        println!("{} {:?}: {ours:.1?}, S550 {original:.1?}", system.drive, system.formats[0]);
        assert!(ours < original, "{system:?}");
    }
}

#[test]
#[ignore = "needs s550.bin in R1715_ORIGINALS"]
fn s550_hands_over_in_the_same_way() {
    assert_eq!(handover(s550()), handover(Parts::default()));
    assert_eq!(disks_that_turn(&s550()), disks_that_turn(&Parts::default()));
}
