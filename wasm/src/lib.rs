//! The core as a WebAssembly module. playground/src/compiler/core.js is the other half.
//!
//! The messages are those of js/protocol/index.d.ts. There are no threads here, so a request is a
//! plain call to JavaScript, and a query is a call from there back into [`serve`]. Arguments and
//! results travel as [`strings`].

mod strings;

use std::sync::LazyLock;

use sweet_rs::ModuleCache;
use sweet_rs::protocol::{Answer, Host, Incoming, Query, Reply, Request, answer_message, wire};

use strings::{pop, push};

type Server<'a> = &'a mut dyn FnMut(Query) -> Answer;

/// An instance of the module has no other place to keep it.
static CACHE: LazyLock<ModuleCache> = LazyLock::new(ModuleCache::default);

mod javascript {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// Specifier and importer in; a path or null out.
        pub safe fn resolve();
        /// A path in; its text or null out.
        pub safe fn read();
        /// A request in; its reply out. `server` is for [`super::serve`].
        pub fn call(server: *mut ());
        /// A message in. The module traps next.
        pub safe fn panicked();
    }
}

struct Browser;

impl Host for Browser {
    fn resolve(&self, specifier: &str, importer: &str) -> Option<String> {
        push(Some(specifier));
        push(Some(importer));
        javascript::resolve();
        pop()
    }

    fn read(&self, path: &str, _limit: Option<usize>) -> Option<String> {
        push(Some(path));
        javascript::read();
        pop()
    }

    fn call(&self, request: &Request, mut server: Server) -> Reply {
        push(Some(&request.to_json()));
        // SAFETY: JavaScript uses the pointer only until this call returns.
        unsafe { javascript::call((&raw mut server).cast()) };
        match Incoming::from_json(&pop().unwrap_or_default()) {
            Incoming::Reply(reply) => reply,
            Incoming::Query(_) => Reply::failure("the host sent a query in place of a reply"),
        }
    }
}

/// A query in; its answer out.
///
/// # Safety
/// `server` must be that of the innermost open `call`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn serve(server: *mut ()) {
    // SAFETY: the open call's frame holds the server, and does not use it meanwhile.
    let server = unsafe { &mut *server.cast::<Server>() };
    let answer = match Incoming::from_json(&pop().unwrap_or_default()) {
        Incoming::Query(query) => server(query),
        Incoming::Reply(Reply::Error(error)) => Err(error.message),
        Incoming::Reply(_) => Err("the host sent a reply in place of a query".to_owned()),
    };
    push(Some(&answer_message(answer)));
}

/// A job and its source in; the report, the code and the source map out.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    std::panic::set_hook(Box::new(|panic| {
        push(Some(&panic.to_string()));
        javascript::panicked();
    }));
    let source = pop().unwrap_or_default();
    let job =
        wire::from_json(&pop().unwrap_or_default()).expect("the playground writes valid jobs");
    let outcome = sweet_rs::run(job, source, Vec::new(), &Browser, &CACHE);
    push(Some(&serde_json::to_string(&outcome.report).expect("reports are plain data")));
    push(outcome.code.as_deref());
    push(outcome.source_map.as_deref());
}
