//! Telling that a file or a folder has not changed, for less than looking into it.

use std::cell::RefCell;
use std::ffi::OsString;
use std::fmt;
use std::path::Path;
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

/// Two changes within one tick of a file system's clock leave the same stamp. None ticks slower.
const TICK: Duration = Duration::from_secs(2);

/// No tool can set the time of the last change of status, as many do that of the last write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    device: u64,
    inode: u64,
    size: u64,
    changed: SystemTime,
}

impl Stamp {
    #[cfg(unix)]
    fn of(path: &Path) -> Option<Stamp> {
        use std::os::unix::fs::MetadataExt;
        let status = path.metadata().ok()?;
        // Some file systems keep no such time.
        let seconds = u64::try_from(status.ctime()).ok().filter(|&seconds| seconds > 1);
        let changed = seconds.map_or_else(SystemTime::now, |seconds| {
            SystemTime::UNIX_EPOCH + Duration::new(seconds, status.ctime_nsec() as u32)
        });
        Some(Stamp { device: status.dev(), inode: status.ino(), size: status.size(), changed })
    }

    /// Nothing ever settles where that time cannot be had.
    #[cfg(not(unix))]
    fn of(path: &Path) -> Option<Stamp> {
        path.exists().then(|| Stamp { device: 0, inode: 0, size: 0, changed: SystemTime::now() })
    }
}

impl fmt::Display for Stamp {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let changed = self.changed.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        write!(out, "{}:{}:{}:{}", self.device, self.inode, self.size, changed.as_nanos())
    }
}

/// A path with its stamp, or with none if nothing is there.
pub type Sighting = (OsString, Option<Stamp>);

/// The stamps as one job has seen them.
pub struct Stamps {
    started: SystemTime,
    seen: RefCell<FxHashMap<OsString, Option<Stamp>>>,
}

impl Stamps {
    pub fn new() -> Stamps {
        Stamps { started: SystemTime::now(), seen: RefCell::default() }
    }

    fn of(&self, path: &Path) -> Option<Stamp> {
        let known = self.seen.borrow().get(path.as_os_str()).copied();
        known.unwrap_or_else(|| {
            *self.seen.borrow_mut().entry(path.into()).or_insert(Stamp::of(path))
        })
    }

    /// Nothing for what has changed so lately that the next change might not show.
    pub fn settled(&self, path: &Path) -> Option<Sighting> {
        let stamp = self.of(path);
        stamp.is_none_or(|stamp| stamp.changed + TICK < self.started).then(|| (path.into(), stamp))
    }

    pub fn confirms(&self, (path, stamp): &Sighting) -> bool {
        self.of(Path::new(path)) == *stamp
    }
}
