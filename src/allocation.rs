//! How the process gets its memory.

use std::time::Duration;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A process that is still running after this long is not doing a small check.
const SMALL_CHECK: Duration = Duration::from_millis(100);

/// Huge pages double the memory of a small check and slow it down. The runtime allocates before `main`,
/// so they are forbidden while the program is still being loaded. Its reservations are sized then too.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
#[used]
// SAFETY: the function makes system calls and sets options of the allocators, and needs nothing of the runtime.
#[unsafe(link_section = ".init_array")]
static ON_LOAD: extern "C" fn() = {
    extern "C" fn prepare() {
        forbid_huge_pages(true);
        fit_address_space();
    }
    prepare
};

/// Under `ulimit -v`, what the allocators reserve ahead would leave no room for a stack: 1 GiB by mimalloc, and
/// 64 MiB for each thread by glibc.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
fn fit_address_space() {
    /// `mi_option_arena_reserve`, in KiB.
    const ARENA_RESERVE: libc::c_int = 23;
    unsafe extern "C" {
        safe fn mi_option_set(option: libc::c_int, value: libc::c_long);
    }
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: it writes only to `limit`.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
    if limit.rlim_cur != libc::RLIM_INFINITY {
        mi_option_set(ARENA_RESERVE, 32 << 10);
        #[cfg(target_env = "gnu")]
        // SAFETY: it takes only integers.
        unsafe {
            libc::mallopt(libc::M_ARENA_MAX, 1)
        };
    }
}

/// Huge pages speed up a large check.
pub fn allow_huge_pages_later() {
    // Without the thread, a large check is only somewhat slower.
    _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(SMALL_CHECK);
        forbid_huge_pages(false);
    });
}

#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
fn forbid_huge_pages(forbid: bool) {
    let (flag, unused): (libc::c_ulong, libc::c_ulong) = (forbid.into(), 0);
    // SAFETY: this request takes only integers. If it fails, pages stay as they were.
    unsafe { libc::prctl(libc::PR_SET_THP_DISABLE, flag, unused, unused, unused) };
}

#[cfg(not(target_os = "linux"))]
fn forbid_huge_pages(_: bool) {}
