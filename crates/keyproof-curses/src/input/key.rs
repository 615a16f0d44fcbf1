//! Function keys and their names.

use std::fmt;

/// A function key, with the code that ncurses gives it.
///
/// Codes from 511 on are the extended keys of the terminal's entry, such as Ctrl+Left; they differ between
/// terminal types, and [`Screen::key_name`](crate::Screen::key_name) names them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub(super) i32);

macro_rules! keys {
    ($($name:ident $code:literal $capability:literal,)*) => {
        impl Key {
            $(
                #[doc = concat!("`KEY_", stringify!($name), "`")]
                pub const $name: Key = Key($code);
            )*
        }

        /// Each named key, its C name and its terminfo capability.
        const NAMED: &[(Key, &str, &str)] = &[$((Key::$name, concat!("KEY_", stringify!($name)), $capability),)*];
    };
}

keys! {
    BREAK 257 "", DOWN 258 "kcud1", UP 259 "kcuu1", LEFT 260 "kcub1",
    RIGHT 261 "kcuf1", HOME 262 "khome", BACKSPACE 263 "kbs", DL 328 "kdl1",
    IL 329 "kil1", DC 330 "kdch1", IC 331 "kich1", EIC 332 "krmir",
    CLEAR 333 "kclr", EOS 334 "ked", EOL 335 "kel", SF 336 "kind",
    SR 337 "kri", NPAGE 338 "knp", PPAGE 339 "kpp", STAB 340 "khts",
    CTAB 341 "kctab", CATAB 342 "ktbc", ENTER 343 "kent", SRESET 344 "",
    RESET 345 "", PRINT 346 "kprt", LL 347 "kll", A1 348 "ka1",
    A3 349 "ka3", B2 350 "kb2", C1 351 "kc1", C3 352 "kc3",
    BTAB 353 "kcbt", BEG 354 "kbeg", CANCEL 355 "kcan", CLOSE 356 "kclo",
    COMMAND 357 "kcmd", COPY 358 "kcpy", CREATE 359 "kcrt", END 360 "kend",
    EXIT 361 "kext", FIND 362 "kfnd", HELP 363 "khlp", MARK 364 "kmrk",
    MESSAGE 365 "kmsg", MOVE 366 "kmov", NEXT 367 "knxt", OPEN 368 "kopn",
    OPTIONS 369 "kopt", PREVIOUS 370 "kprv", REDO 371 "krdo", REFERENCE 372 "kref",
    REFRESH 373 "krfr", REPLACE 374 "krpl", RESTART 375 "krst", RESUME 376 "kres",
    SAVE 377 "ksav", SBEG 378 "kBEG", SCANCEL 379 "kCAN", SCOMMAND 380 "kCMD",
    SCOPY 381 "kCPY", SCREATE 382 "kCRT", SDC 383 "kDC", SDL 384 "kDL",
    SELECT 385 "kslt", SEND 386 "kEND", SEOL 387 "kEOL", SEXIT 388 "kEXT",
    SFIND 389 "kFND", SHELP 390 "kHLP", SHOME 391 "kHOM", SIC 392 "kIC",
    SLEFT 393 "kLFT", SMESSAGE 394 "kMSG", SMOVE 395 "kMOV", SNEXT 396 "kNXT",
    SOPTIONS 397 "kOPT", SPREVIOUS 398 "kPRV", SPRINT 399 "kPRT", SREDO 400 "kRDO",
    SREPLACE 401 "kRPL", SRIGHT 402 "kRIT", SRSUME 403 "kRES", SSAVE 404 "kSAV",
    SSUSPEND 405 "kSPD", SUNDO 406 "kUND", SUSPEND 407 "kspd", UNDO 408 "kund",
    MOUSE 409 "kmous", RESIZE 410 "",
}

impl Key {
    const F0: i32 = 264;
    const LAST_F: u8 = 63;
    /// ncurses' `KEY_MAX`.
    pub(super) const FIRST_EXTENDED: i32 = 511;

    /// `KEY_F(number)`. Numbers stop at 63.
    #[doc(alias = "KEY_F")]
    pub const fn f(number: u8) -> Key {
        Key(Key::F0 + if number < Key::LAST_F { number } else { Key::LAST_F } as i32)
    }

    /// The key with this C value, which is above 256.
    pub fn from_code(code: i32) -> Option<Key> {
        Some(Key(code)).filter(|key| *key >= Key::BREAK)
    }

    /// The standard key with this C name, such as `KEY_LEFT` or `KEY_F(1)`.
    pub fn from_name(name: &str) -> Option<Key> {
        Key::standard().map(|(key, _)| key).find(|key| key.name().as_deref() == Some(name))
    }

    /// Its value in C.
    pub fn code(self) -> i32 {
        self.0
    }

    /// Its C name, if it is a standard key.
    pub fn name(self) -> Option<String> {
        if (Key::f(0)..=Key::f(Key::LAST_F)).contains(&self) {
            return Some(format!("KEY_F({})", self.0 - Key::F0));
        }
        NAMED.iter().find(|(key, ..)| *key == self).map(|(_, name, _)| (*name).to_owned())
    }

    /// Every standard key with its terminfo capability.
    pub(super) fn standard() -> impl Iterator<Item = (Key, String)> {
        let named = NAMED.iter().map(|&(key, _, capability)| (key, capability.to_owned()));
        named.chain((0..=Key::LAST_F).map(|number| (Key::f(number), format!("kf{number}"))))
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(&name),
            None => write!(f, "Key({})", self.0),
        }
    }
}
