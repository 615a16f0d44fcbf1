//! Test terminal programs with scripted keys and screen snapshots, without sleeps.
