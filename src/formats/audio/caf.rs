//! Finds the format and the packets among the chunks of a Core Audio file.

use std::ops::Range;

use symphonia::core::codecs::audio::{AudioCodecId, well_known as id};

use super::bytes::Bytes;
use super::chunks::MAX_CHUNKS;
use super::codec::{self, Codec};
use super::fault::{Fault, Outcome};
use super::index::{Index, Source, Table};

const PCM_PACKET_FRAMES: u64 = 1024;
/// The size of a data chunk that runs to the end of the file.
const OPEN: u64 = u64::MAX;

/// The `desc` chunk. A packet's bytes or frames are 0 if they vary.
struct Format {
    rate_hz: u32,
    code: Vec<u8>,
    flags: u64,
    packet_bytes: u64,
    packet_frames: u64,
    channels: u64,
    bits: u64,
}

pub(super) fn index(mut source: Source) -> Outcome<Index> {
    let format = Format::of(Bytes(&find(&mut source, b"desc").and_then(|at| source.header(at))?))?;
    let codec = match &format.code[..] {
        b"lpcm" | b"ulaw" | b"alaw" => return pcm(source, &format),
        code @ (b"aac " | b"alac") => {
            let cookie = find(&mut source, b"kuki").and_then(|at| source.header(at))?;
            match code {
                b"alac" => Codec::alac(Bytes(&cookie))?,
                _ => Codec::aac(Bytes(&cookie), format.rate_hz)?,
            }
        }
        code => return Err(codec::refusal(code, "CAF")),
    };
    compressed(source, &format, codec)
}

impl Format {
    fn of(mut chunk: Bytes) -> Outcome<Self> {
        Ok(Self {
            rate_hz: f64::from_bits(chunk.number(8)?).round() as u32,
            code: chunk.take(4)?.to_vec(),
            flags: chunk.number(4)?,
            packet_bytes: chunk.number(4)?,
            packet_frames: chunk.number(4)?,
            channels: chunk.number(4)?,
            bits: chunk.number(4)?,
        })
    }

    /// Integers fill their bytes from the top, so only the count of bytes matters.
    fn pcm_codec(&self) -> Outcome<AudioCodecId> {
        let width = self.packet_bytes / self.channels.max(1);
        if width * self.channels != self.packet_bytes || self.bits > 8 * width {
            return Err(Fault::damaged(format_args!(
                "frames of {} bytes do not fit {} channels of {} bits",
                self.packet_bytes, self.channels, self.bits
            )));
        }
        let (is_float, is_little_endian) = (self.flags & 1 != 0, self.flags & 2 != 0);
        let either = |big, little| if is_little_endian { little } else { big };
        Ok(match (&self.code[..], is_float, width) {
            (b"ulaw", _, 1) => id::CODEC_ID_PCM_MULAW,
            (b"alaw", _, 1) => id::CODEC_ID_PCM_ALAW,
            (b"lpcm", false, 1) => id::CODEC_ID_PCM_S8,
            (b"lpcm", false, 2) => either(id::CODEC_ID_PCM_S16BE, id::CODEC_ID_PCM_S16LE),
            (b"lpcm", false, 3) => either(id::CODEC_ID_PCM_S24BE, id::CODEC_ID_PCM_S24LE),
            (b"lpcm", false, 4) => either(id::CODEC_ID_PCM_S32BE, id::CODEC_ID_PCM_S32LE),
            (b"lpcm", true, 4) => either(id::CODEC_ID_PCM_F32BE, id::CODEC_ID_PCM_F32LE),
            (b"lpcm", true, 8) => either(id::CODEC_ID_PCM_F64BE, id::CODEC_ID_PCM_F64LE),
            _ => return Err(Fault::unsupported(format_args!("CAF with samples of {width} bytes"))),
        })
    }
}

fn pcm(mut source: Source, format: &Format) -> Outcome<Index> {
    let mut codec = codec::parameters(format.pcm_codec()?, format.rate_hz, format.channels)?;
    codec.with_max_frames_per_packet(PCM_PACKET_FRAMES);
    let mut data = samples(&mut source)?;
    // A recorder that stops early leaves the size open, or at nothing.
    let is_stale = data.is_empty() && data.end < source.len && !is_chunk(&mut source, data.end);
    let unfinalised = data.end == OPEN || is_stale;
    if unfinalised {
        data.end = source.len;
    }
    let frames = data.end.saturating_sub(data.start) / format.packet_bytes;
    let end = data.start + frames * format.packet_bytes;
    let step = PCM_PACKET_FRAMES * format.packet_bytes;
    let spans = (data.start..end).step_by(step as usize).map(move |at| at..end.min(at + step));
    let mut index = Index::new(source, spans, codec, 0..frames);
    index.unfinalised = unfinalised;
    Ok(index)
}

fn compressed(mut source: Source, format: &Format, codec: Codec) -> Outcome<Index> {
    let data = samples(&mut source)?;
    let chunk = find(&mut source, b"pakt").and_then(|at| source.header(at))?;
    let mut chunk = Bytes(&chunk);
    let (packets, frames) = (chunk.number(8)?, chunk.number(8)?);
    let (delay, _padding) = (chunk.number(4)?, chunk.number(4)?);
    let (mut table, mut at) = (Table::default(), data.start);
    for _ in 0..packets {
        let len = if format.packet_bytes == 0 { chunk.varying()? } else { format.packet_bytes };
        if format.packet_frames == 0 {
            chunk.varying()?;
        }
        at = table.push(&source, at, len)?;
    }
    // FFmpeg counts a short last packet as a whole one.
    let (end, coded) = (delay.saturating_add(frames), codec.coded_frames(&mut source, &table)?);
    let whole = packets * codec.packet_frames;
    if at > data.end || delay > coded || end > whole || (frames == 0 && at < data.end) {
        return Err(Fault::damaged("its packet table does not fit its audio"));
    }
    Ok(Index::new(source, table.spans.into_iter(), codec.parameters, delay..end.min(coded)))
}

/// The body of the data chunk, less its count of edits.
fn samples(source: &mut Source) -> Outcome<Range<u64>> {
    let chunk = find(source, b"data")?;
    source.check(&(chunk.start..chunk.start + 4))?;
    Ok(chunk.start + 4..chunk.end.max(chunk.start + 4))
}

/// The name and the body of the chunk that starts here.
fn chunk_at(source: &mut Source, at: u64) -> Outcome<(Vec<u8>, Range<u64>)> {
    let header = source.read(at..at + 12)?;
    let (name, len) = (header[..4].to_vec(), Bytes(&header[4..]).number(8)?);
    let body = at + 12..len.saturating_add(at + 12);
    if name != b"data" || len != OPEN {
        source.check(&body)?;
    }
    Ok((name, body))
}

fn is_chunk(source: &mut Source, at: u64) -> bool {
    chunk_at(source, at).is_ok_and(|(name, _)| name.iter().all(|byte| (b' '..=b'~').contains(byte)))
}

fn find(source: &mut Source, wanted: &[u8; 4]) -> Outcome<Range<u64>> {
    let mut at = 8;
    for _ in 0..MAX_CHUNKS {
        if at >= source.len {
            break;
        }
        match chunk_at(source, at)? {
            (name, body) if name == wanted => return Ok(body),
            (_, body) => at = body.end,
        }
    }
    Err(Fault::new(format_args!(
        "the file is truncated or was never finalised: its \"{}\" chunk is missing",
        wanted.escape_ascii()
    )))
}
