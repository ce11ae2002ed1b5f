//! Reading a host's events, and sending it the editor's.

use std::ops::Range;
use std::ptr;

use clap_sys::events::*;
use clap_sys::fixedpoint::{CLAP_BEATTIME_FACTOR, CLAP_SECTIME_FACTOR};
use periphon_core::motion::TransportPosition;

use super::host::Host;
use crate::wrapper::automation::{Automation, Target};
use crate::wrapper::bridge::Action;
use crate::wrapper::parameters::ParameterSet;
use crate::wrapper::transport::HostTransport;

pub fn transport_position(event: &clap_event_transport) -> Option<TransportPosition> {
    let has = |flag: clap_transport_flags| event.flags & flag != 0;
    let seconds = event.song_pos_seconds as f64 / CLAP_SECTIME_FACTOR as f64;
    let beats = event.song_pos_beats as f64 / CLAP_BEATTIME_FACTOR as f64;
    let transport = HostTransport {
        playing: has(CLAP_TRANSPORT_IS_PLAYING),
        seconds: has(CLAP_TRANSPORT_HAS_SECONDS_TIMELINE).then_some(seconds),
        beats: has(CLAP_TRANSPORT_HAS_BEATS_TIMELINE).then_some(beats),
        beats_per_minute: has(CLAP_TRANSPORT_HAS_TEMPO).then_some(event.tempo),
        time_signature: has(CLAP_TRANSPORT_HAS_TIME_SIGNATURE)
            .then_some((event.tsig_num.into(), event.tsig_denom.into())),
    };
    transport.position()
}

/// In CLAP a value holds until the next event, so automation is steps.
pub struct Events<'a> {
    list: Option<&'a clap_input_events>,
    /// The first event that has not been staged, and the indices after it.
    next: Option<&'a clap_event_header>,
    unread: Range<u32>,
}

impl<'a> Events<'a> {
    /// # Safety
    /// `list` must be as a host passes it to `process` or `flush`, and that call must last for `'a`.
    pub unsafe fn new(list: Option<&'a clap_input_events>) -> Self {
        // SAFETY: the caller's promise.
        let count = list.and_then(|list| Some(unsafe { list.size?(list) })).unwrap_or(0);
        let mut events = Self { list, next: None, unread: 0..count };
        events.advance();
        events
    }

    #[inline]
    fn advance(&mut self) {
        // SAFETY: the promise made to `new`, and the index is in range.
        let event = |index: u32| unsafe { self.list?.get?(self.list?, index).as_ref() };
        self.next = self.unread.by_ref().filter_map(event).find(|event| event.space_id == CLAP_CORE_EVENT_SPACE_ID);
    }
}

impl Automation for Events<'_> {
    fn next_change(&self) -> Option<usize> {
        self.next.map(|event| event.time as usize)
    }

    fn stage_until(&mut self, sample: usize, target: &mut Target) -> usize {
        while let Some(event) = self.next.filter(|event| event.time as usize <= sample) {
            let time = event.time as usize;
            let moves_transport = event.type_ == CLAP_EVENT_TRANSPORT;
            // SAFETY: the host's event.
            unsafe { stage(event, target) };
            self.advance();
            if moves_transport {
                return time;
            }
        }
        sample
    }
}

/// # Safety
/// `header` must begin the event that its type names.
unsafe fn stage(header: *const clap_event_header, target: &mut Target) {
    // SAFETY: the caller's promise.
    unsafe {
        match (*header).type_ {
            CLAP_EVENT_PARAM_VALUE => {
                let event = &*header.cast::<clap_event_param_value>();
                if let Some(index) = target.parameters.find(event.param_id) {
                    target.set(index, event.value / target.parameters[index].steps);
                }
            }
            CLAP_EVENT_PARAM_MOD => {
                let event = &*header.cast::<clap_event_param_mod>();
                if let Some(index) = target.parameters.find(event.param_id) {
                    target.modulate(index, event.amount / target.parameters[index].steps);
                }
            }
            CLAP_EVENT_TRANSPORT => {
                if let Some(transport) = transport_position(&*header.cast()) {
                    target.set_transport(transport);
                }
            }
            _ => {}
        }
    }
}

fn header<T>(type_: clap_event_type) -> clap_event_header {
    let size = size_of::<T>() as u32;
    clap_event_header { size, time: 0, space_id: CLAP_CORE_EVENT_SPACE_ID, type_, flags: CLAP_EVENT_IS_LIVE }
}

/// # Safety
/// `list` must be as a host passes it to `process` or `flush`.
pub unsafe fn send_edits(host: &Host, parameters: &ParameterSet, list: *const clap_output_events) {
    // SAFETY: the caller's promise.
    let Some(try_push) = (unsafe { list.as_ref() }).and_then(|list| list.try_push) else { return };
    // SAFETY: each event begins with its header, and the host copies it.
    let push = |event: *const clap_event_header| unsafe { try_push(list, event) };
    host.send_edits(|edit| {
        let parameter = &parameters[edit.parameter];
        let param_id = parameter.host_id;
        let gesture = |type_| clap_event_param_gesture { header: header::<clap_event_param_gesture>(type_), param_id };
        match edit.action {
            Action::Begin => push(ptr::from_ref(&gesture(CLAP_EVENT_PARAM_GESTURE_BEGIN)).cast()),
            Action::End => {
                parameter.end_gesture();
                push(ptr::from_ref(&gesture(CLAP_EVENT_PARAM_GESTURE_END)).cast())
            }
            Action::Set(normalised) => {
                let event = clap_event_param_value {
                    header: header::<clap_event_param_value>(CLAP_EVENT_PARAM_VALUE),
                    param_id,
                    cookie: ptr::null_mut(),
                    note_id: -1,
                    port_index: -1,
                    channel: -1,
                    key: -1,
                    value: parameter.clap_value(normalised),
                };
                push(ptr::from_ref(&event).cast())
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::wrapper::automation::Values;
    use crate::wrapper::parameters::ParameterIndex;
    use crate::wrapper::plugin::{Activation, BlockInfo, Processor, Timing};

    type List = Vec<*const clap_event_header>;

    struct Silent;

    impl Processor for Silent {
        fn activate(&mut self, _: &Activation) {}

        fn reset(&mut self) {}

        fn set_parameter(&mut self, _: ParameterIndex, _: f32) {}

        fn set_transport(&mut self, _: TransportPosition) {}

        fn begin_block(&mut self, _: BlockInfo) {}

        fn due(&mut self, samples: usize) -> usize {
            samples
        }

        fn process(&mut self, _: &mut [&mut [f32]], _: Range<usize>) {}

        fn end_block(&mut self, _: &[&mut [f32]]) {}

        fn is_prepared(&mut self) -> bool {
            true
        }
        fn timing(&mut self) -> Timing {
            Timing::default()
        }
    }

    unsafe extern "C" fn size(list: *const clap_input_events) -> u32 {
        // SAFETY: the test made the list.
        unsafe { &*(*list).ctx.cast::<List>() }.len() as u32
    }

    unsafe extern "C" fn get(list: *const clap_input_events, index: u32) -> *const clap_event_header {
        // SAFETY: the test made the list.
        (unsafe { &*(*list).ctx.cast::<List>() })[index as usize]
    }

    #[test]
    fn a_loop_within_a_block_is_due_at_its_own_sample() {
        // SAFETY: it is plain numbers and pointers.
        let mut value: clap_event_param_value = unsafe { std::mem::zeroed() };
        value.header.type_ = CLAP_EVENT_PARAM_VALUE;
        value.header.time = 50;
        // SAFETY: it is plain numbers.
        let mut jump: clap_event_transport = unsafe { std::mem::zeroed() };
        jump.header.type_ = CLAP_EVENT_TRANSPORT;
        jump.header.time = 20;
        jump.flags = CLAP_TRANSPORT_IS_PLAYING | CLAP_TRANSPORT_HAS_SECONDS_TIMELINE;
        jump.song_pos_seconds = 3 * CLAP_SECTIME_FACTOR;
        let mut list: List = vec![ptr::from_ref(&jump).cast(), ptr::from_ref(&value).cast()];
        let list = clap_input_events { ctx: ptr::from_mut(&mut list).cast(), size: Some(size), get: Some(get) };
        // SAFETY: the list outlives its reader.
        let mut events = unsafe { Events::new(Some(&list)) };
        // SAFETY: there are no declarations.
        let parameters = &unsafe { ParameterSet::new(std::sync::Arc::new(()), Vec::new()) };
        let mut target = Target { parameters, values: &mut Values::new(parameters), processor: &mut Silent };
        assert_eq!(events.stage_until(64, &mut target), 20);
        assert_eq!(events.next_change(), Some(50));
        assert_eq!(
            transport_position(&jump).map(|transport| (transport.playing, transport.seconds)),
            Some((true, 3.0))
        );
    }
}
