//! The virtual clock's part of the messages between the harness and its keeper.

use std::time::Duration;

use keyproof_clock::{Obstacle, State, Status};

use super::message::{Message, Reader, Writer};

/// What the virtual clock of a program begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct VirtualClock {
    /// The date, as the time since 1970.
    pub(crate) start: Duration,
    pub(crate) seed: u64,
}

const STATES: [State; 3] = [State::AtRest, State::HasOutput, State::Unfinished];

impl Message for Duration {
    fn write(&self, out: &mut Writer) {
        out.number(self.as_secs().cast_signed()).number(self.subsec_nanos().into());
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self::new(input.number()?.cast_unsigned(), input.number()?.try_into().ok()?))
    }
}

impl<T: Message> Message for Option<T> {
    fn write(&self, out: &mut Writer) {
        out.number(self.is_some().into());
        self.iter().for_each(|value| value.write(out));
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        if input.number()? == 0 { Some(None) } else { T::read(input).map(Some) }
    }
}

impl Message for VirtualClock {
    fn write(&self, out: &mut Writer) {
        out.part(&self.start).number(self.seed.cast_signed());
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self { start: input.part()?, seed: input.number()?.cast_unsigned() })
    }
}

impl Message for Obstacle {
    fn write(&self, out: &mut Writer) {
        match self {
            Self::Debugger(name) => out.number(0).text(name),
            Self::LeakSanitizer(name) => out.number(1).text(name),
            Self::RealClock(name) => out.number(2).text(name),
        };
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        let kinds = [Self::Debugger, Self::LeakSanitizer, Self::RealClock];
        let kind = kinds.get(usize::try_from(input.number()?).ok()?)?;
        Some(kind(input.text()?.into_string().ok()?))
    }
}

impl Message for Status {
    fn write(&self, out: &mut Writer) {
        let Self { state, now, next_timer, asking, paced, listening, obstacle } = self;
        out.number(STATES.iter().take_while(|other| *other != state).count() as i64)
            .part(now)
            .part(next_timer);
        out.number((*asking).into()).number((*paced).into()).number((*listening).into()).part(obstacle);
    }

    fn read(input: &mut Reader<'_>) -> Option<Self> {
        Some(Self {
            state: *STATES.get(usize::try_from(input.number()?).ok()?)?,
            now: input.part()?,
            next_timer: input.part()?,
            asking: input.number()? != 0,
            paced: input.number()? != 0,
            listening: input.number()? != 0,
            obstacle: input.part()?,
        })
    }
}
