//! Tokens as bytes, for caches. A checksum keeps a damaged cache from changing a result.

use super::Tokens;

pub fn checksum(bytes: &[u8]) -> [u8; 4] {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum().to_le_bytes()
}

impl Tokens {
    pub fn to_stream(&self) -> Vec<u8> {
        let mut stream = postcard::to_stdvec(self).expect("tokens are plain data");
        stream.extend(checksum(&stream));
        stream
    }

    /// `None` if the stream is damaged.
    pub fn from_stream(stream: &[u8]) -> Option<Self> {
        let (body, sum) = stream.split_last_chunk()?;
        if checksum(body) != *sum {
            return None;
        }
        postcard::from_bytes(body).ok()
    }
}
