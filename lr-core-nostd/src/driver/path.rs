//! Commit points, after which a unit goes on from the header path of the one before.

use super::{Driver, Memory, Optional, Source, Top};
use crate::engine::{self, Rest};
use crate::format::{Features, State, Terminal};
use crate::lookup::lexer;

/// The stack as it stood after the record's last path separator.
#[derive(Clone, Copy)]
pub struct Path {
    top: Top,
    values: u16,
    kept: u16,
}

impl Path {
    pub const ROOT: Self = Self {
        top: Top::START,
        values: 0,
        kept: 0,
    };
}

impl<T: Source> Driver<T> {
    #[inline(always)]
    pub(super) fn leave_path(&mut self) {
        if let Some(path) = self.memory.parts_mut().path() {
            *path = Path::ROOT;
        }
    }

    /// Notes the path, if the parser waits after its separator.
    #[inline(always)]
    pub(super) fn follow_path(&mut self) {
        if !self.tables.uses(Features::COMMITS) {
            return;
        }
        self.resumed = false;
        if self.framing().separates(self.terminal()) {
            let here = Path {
                top: self.shifted,
                values: self.memory.values().len() as u16,
                kept: self.kept as u16,
            };
            if let Some(path) = self.memory.parts_mut().path() {
                *path = here;
            }
        }
    }

    /// After a commit point, the next unit goes on from the path.
    pub(super) fn resume(&mut self) {
        let path = self.memory.parts_mut().path();
        let Path { top, values, kept } = path.map_or(Path::ROOT, |path| *path);
        (self.shifted, self.depth, self.resumed) = (top, top.depth.into(), true);
        self.kept = self.kept.min(kept.into());
        self.memory.truncate_values(values.into());
        if let Rest::Wait(mode) = engine::rest(&self.tables, top.state()) {
            self.set_mode(lexer::mode(&self.tables, mode));
        }
        self.refuel();
        self.next_token();
    }

    #[inline(always)]
    pub(super) fn is_between_units(&self) -> bool {
        Self::links(Features::COMMITS) && self.resumed
    }

    /// The stack that `terminal` meets. A unit that opens with the separator starts from the
    /// root, and a global one starts afresh on top of the path, which it leaves alone.
    #[inline(always)]
    pub(super) fn origin(&self, terminal: Terminal) -> Top {
        match self.is_between_units() {
            true => self.origin_of_unit(terminal),
            false => self.shifted,
        }
    }

    #[inline(never)]
    fn origin_of_unit(&self, terminal: Terminal) -> Top {
        if self.framing().separates(terminal) {
            Top::START
        } else if self.framing().is_global(terminal) {
            Top {
                depth: self.shifted.depth,
                ..Top::START
            }
        } else {
            self.shifted
        }
    }

    /// Moves to the stack that the token in hand meets, and returns the state on top.
    #[inline(always)]
    pub(super) fn enter(&mut self) -> State {
        let origin = self.origin(self.terminal());
        if self.is_between_units() && origin.depth == 0 {
            (self.depth, self.kept) = (0, 0);
            self.memory.truncate_values(0);
        }
        origin.state()
    }
}
