//! Keeps the data that an audio thread may still hold, so that it is never the one to free it.

use std::sync::Arc;

use parking_lot::Mutex;
use periphon_core::engine::SharedData;

/// One list serves all instances. They share data, and lists of their own would keep each other's alive.
static RETAINED: Mutex<Vec<SharedData>> = Mutex::new(Vec::new());

/// An instance's handle on that list. Dropping it frees what only that instance was using.
pub struct DeferredDrop;

impl DeferredDrop {
    /// Holds a reference to each item of `data`, and frees the earlier ones that nothing else holds any more.
    pub fn keep(&self, data: impl IntoIterator<Item = SharedData>) {
        let mut retained = RETAINED.lock();
        retained.retain(|item| Arc::strong_count(item) > 1);
        for item in data {
            if !retained.iter().any(|known| Arc::ptr_eq(known, &item)) {
                retained.push(item);
            }
        }
    }
}

impl Drop for DeferredDrop {
    fn drop(&mut self) {
        self.keep([]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_that_two_instances_used_is_freed_once_both_have_let_go() {
        let item: SharedData = Arc::new(0);
        let instances = [DeferredDrop, DeferredDrop];
        instances.iter().for_each(|instance| instance.keep([item.clone()]));
        assert_eq!(Arc::strong_count(&item), 2);
        let watch = Arc::downgrade(&item);
        drop(item);
        instances[0].keep([]);
        assert!(watch.upgrade().is_none());
    }
}
