import * as av from 'c-ffmpeg/api';
import { AvioContext, CodecContext, CodecParameters, FormatContext, Frame, Packet } from 'c-ffmpeg/api';
import { bytes, keep } from 'c-ffmpeg/core';

const PICTURE = { width: 64, height: 48 };

function paint(frame: Frame, brightness: number): void {
  frame.makeWritable();
  for (const [plane, value] of [brightness, 128, 128].entries()) {
    const rows = plane === 0 ? frame.height : frame.height / 2;
    bytes(frame.data.get(plane), rows * frame.linesize.get(plane)).fill(value);
  }
}

/** Writes a grey frame for each of these values of luma. */
export function encode(file: string, brightnesses: readonly number[]): void {
  using output = FormatContext.allocOutputContext2(null, null, file);
  const codec = av.avcodecFindEncoder(av.CODEC_ID_MPEG4);
  using encoder = CodecContext.allocContext3(codec);
  Object.assign(encoder, PICTURE, {
    pix_fmt: av.PIX_FMT_YUV420P,
    time_base: { num: 1, den: 25 },
    gop_size: 1,
  });
  encoder.open2(codec, null);
  const stream = output.newStream(null);
  stream.time_base = encoder.time_base;
  CodecParameters.from(stream.codecpar)?.fromContext(encoder);

  // A record that FFmpeg owns cannot keep anything alive.
  using io = keep(AvioContext.open(file, av.AVIO_FLAG_WRITE));
  output.pb = io;
  output.writeHeader(null);
  using frame = Object.assign(Frame.alloc(), PICTURE, { format: av.PIX_FMT_YUV420P });
  frame.getBuffer(0);
  using packet = Packet.alloc();
  const send = (next: Frame | null): void => {
    encoder.sendFrame(next);
    while (encoder.receivePacket(packet) === 0) {
      packet.rescaleTs(encoder.time_base, stream.time_base);
      output.interleavedWriteFrame(packet);
    }
  };
  for (const [index, brightness] of brightnesses.entries()) {
    paint(frame, brightness);
    frame.pts = index;
    send(frame);
  }
  send(null);
  output.writeTrailer();
}
