pub mod pdawg;
