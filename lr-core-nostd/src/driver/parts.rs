//! The state of the features that need some. It takes no RAM where they are not linked.

use super::backtrack::Backtrack;
use super::checksum::Sums;
use super::intake::Intake;
use super::options::Given;
use super::path::Path;
use super::payload::Payload;
use super::regions::Regions;
use crate::format::{Features, framing};

/// Each count is what [`counts`] gives.
#[repr(C)]
pub struct Parts<
    const SUMS: usize,
    const BACK: usize,
    const PAYLOAD: usize,
    const PATH: usize,
    const OPTIONS: usize,
    const FRAMES: usize,
> {
    sums: [Sums; SUMS],
    backtrack: [Backtrack; BACK],
    payload: [Payload; PAYLOAD],
    regions: [Regions; FRAMES],
    intake: [Intake; FRAMES],
    path: [Path; PATH],
    options: [Given; OPTIONS],
}

pub type AllParts = Parts<{ framing::MOST_SUMS }, 1, 1, 1, 1, 1>;

/// How many of each part a driver with these features has.
pub const fn counts(features: Features) -> [usize; 6] {
    let frames = features.has(Features::FRAMES);
    [
        features.has(Features::CHECKSUM) as usize * if frames { framing::MOST_SUMS } else { 1 },
        (frames || features.has(Features::LOOK_BACK)) as usize,
        (frames || features.has(Features::PAYLOADS)) as usize,
        features.has(Features::COMMITS) as usize,
        features.has(Features::OPTIONS) as usize,
        frames as usize,
    ]
}

/// Their size on a target with `pointer` bytes to an address.
pub(super) const fn bytes(features: Features, pointer: usize) -> usize {
    let [sums, backtrack, payload, path, options, frames] = counts(features);
    sums * size_of::<Sums>()
        + backtrack * (pointer + 19).next_multiple_of(pointer)
        + payload * (pointer + 12).next_multiple_of(pointer)
        + frames * (5 * pointer + 12usize.next_multiple_of(pointer) + 8)
        + path * size_of::<Path>()
        + options * size_of::<Given>()
}

pub trait Optional {
    const NEW: Self;
    fn sums(&self) -> &[Sums];
    fn sums_mut(&mut self) -> &mut [Sums];
    fn regions(&self) -> Option<&Regions>;
    fn regions_mut(&mut self) -> Option<&mut Regions>;
    fn intake(&self) -> Option<&Intake>;
    fn intake_mut(&mut self) -> Option<&mut Intake>;
    fn backtrack(&mut self) -> Option<&mut Backtrack>;
    fn payload(&self) -> Option<&Payload>;
    fn payload_mut(&mut self) -> Option<&mut Payload>;
    fn path(&mut self) -> Option<&mut Path>;
    fn options(&self) -> Option<&Given>;
    fn options_mut(&mut self) -> Option<&mut Given>;
}

impl<const S: usize, const L: usize, const B: usize, const P: usize, const O: usize, const F: usize>
    Optional for Parts<S, L, B, P, O, F>
{
    const NEW: Self = Self {
        sums: [Sums::NEW; S],
        backtrack: [Backtrack::NEW; L],
        payload: [Payload::NONE; B],
        regions: [Regions::NONE; F],
        intake: [Intake::EMPTY; F],
        path: [Path::ROOT; P],
        options: [Given::NONE; O],
    };

    #[inline(always)]
    fn sums(&self) -> &[Sums] {
        &self.sums
    }

    #[inline(always)]
    fn sums_mut(&mut self) -> &mut [Sums] {
        &mut self.sums
    }

    #[inline(always)]
    fn regions(&self) -> Option<&Regions> {
        self.regions.first()
    }

    #[inline(always)]
    fn regions_mut(&mut self) -> Option<&mut Regions> {
        self.regions.first_mut()
    }

    #[inline(always)]
    fn intake(&self) -> Option<&Intake> {
        self.intake.first()
    }

    #[inline(always)]
    fn intake_mut(&mut self) -> Option<&mut Intake> {
        self.intake.first_mut()
    }

    #[inline(always)]
    fn backtrack(&mut self) -> Option<&mut Backtrack> {
        self.backtrack.first_mut()
    }

    #[inline(always)]
    fn payload(&self) -> Option<&Payload> {
        self.payload.first()
    }

    #[inline(always)]
    fn payload_mut(&mut self) -> Option<&mut Payload> {
        self.payload.first_mut()
    }

    #[inline(always)]
    fn path(&mut self) -> Option<&mut Path> {
        self.path.first_mut()
    }

    #[inline(always)]
    fn options(&self) -> Option<&Given> {
        self.options.first()
    }

    #[inline(always)]
    fn options_mut(&mut self) -> Option<&mut Given> {
        self.options.first_mut()
    }
}
