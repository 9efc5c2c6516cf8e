import * as av from 'c-ffmpeg/api';
import { CodecContext, FormatContext, Frame, Packet, SwsContext } from 'c-ffmpeg/api';
import { copyBytes } from 'c-ffmpeg/core';

/** Gives the first row of each frame, in RGB, after scaling it to a square of that side. */
export function* thumbnails(file: string, side: number): Generator<Uint8Array> {
  using input = FormatContext.openInput(file, null, null);
  input.findStreamInfo(null);
  const { index, decoder: codec } = input.findBestStream(av.AVMEDIA_TYPE_VIDEO, -1, -1, 0);
  using decoder = CodecContext.allocContext3(codec);
  decoder.parametersToContext(input.streams?.get(index)?.codecpar ?? null);
  decoder.open2(codec, null);

  const { width, height, pix_fmt } = decoder;
  using scaler = SwsContext.getContext(
    width,
    height,
    pix_fmt,
    side,
    side,
    av.PIX_FMT_RGB24,
    av.SWS_AREA,
    null,
    null,
    null,
  );
  using packet = Packet.alloc();
  using frame = Frame.alloc();
  using small = Frame.alloc();
  for (let hasMore = true; hasMore; packet.unref()) {
    hasMore = input.readFrame(packet) === 0;
    if (hasMore && packet.stream_index !== index) continue;
    decoder.sendPacket(hasMore ? packet : null);
    while (decoder.receiveFrame(frame) === 0) {
      scaler.scaleFrame(small, frame);
      yield copyBytes(small.data.get(0), 3 * side);
    }
  }
}
