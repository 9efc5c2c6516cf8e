// The first program of three large libraries' manuals, in TypeScript, with no recipe and no macro written by hand.
import { expect, test } from 'vitest';
import { FFIPKG, must, run } from '../support/harness.js';
import { project } from '../support/packages.js';
import { ownDisplay } from './display.js';

const MINUTES = 60_000;

/** Generates the package, has tsc check and compile the program, and gives what that prints. */
async function outputOf(name, args, source, files = {}, env = {}) {
  const made = project(files);
  await made.generate(name, args);
  expect(made.typeErrors(source, { noEmit: false, skipLibCheck: true })).toBe('');
  must(made.folder, FFIPKG, ['verify', name]);
  const { status, stdout, stderr } = run(made.folder, process.execPath, ['check.js'], env);
  expect(status, stderr).toBe(0);
  return { lines: stdout.trimEnd().split('\n'), stderr };
}

test('GTK shows a window with a button', { timeout: 5 * MINUTES }, async () => {
  const source = `import * as g from 'gtk';
    import { keep } from 'gtk/core';

    // GFunc has the parameters of these signals: the object, and the user's data.
    const clicked = keep(g.GFunc, (button) => {
      console.log(g.gtk_button_get_label(g.GTK_BUTTON(button)), g.G_OBJECT_TYPE_NAME(button));
    });
    const activate = keep(g.GFunc, (app) => {
      const window = g.gtk_application_window_new(g.GTK_APPLICATION(app));
      g.gtk_window_set_title(g.GTK_WINDOW(window), 'Window');
      g.gtk_window_set_default_size(g.GTK_WINDOW(window), g.CLAMP(900, 100, 200), g.MAX(150, 100));
      const button = g.gtk_button_new_with_label('Hello World');
      g.g_signal_connect(button, 'clicked', g.G_CALLBACK(clicked), null);
      g.g_signal_connect_swapped(button, 'clicked', g.G_CALLBACK(g.gtk_widget_destroy), window);
      g.gtk_container_add(g.GTK_CONTAINER(window), button);
      g.gtk_widget_show_all(window);
      const [width, height] = [[0], [0]];
      g.gtk_window_get_size(g.GTK_WINDOW(window), width, height);
      console.log(width[0], height[0], g.GTK_IS_WINDOW(window), g.GTK_IS_WINDOW(button));
      g.gtk_button_clicked(g.GTK_BUTTON(button));
    });

    const app = g.gtk_application_new('org.example.first', g.G_APPLICATION_NON_UNIQUE);
    g.g_signal_connect(app, 'activate', g.G_CALLBACK(activate), null);
    console.log(g.g_application_run(g.G_APPLICATION(app), 0, null));
    g.g_object_unref(app);
    g.g_message('checked %s', g.GTK_CHECK_VERSION(3, 0, 0) ? 'GTK 3' : 'nothing');`;
  const { lines, stderr } = await outputOf('gtk', ['gtk/gtk.h'], source, {}, await ownDisplay());
  expect(lines).toEqual(['200 150 1 0', 'Hello World GtkButton', '0']);
  expect(stderr).toMatch(/Message: .*checked GTK 3/);
  expect(stderr).not.toMatch(/CRITICAL/);
});

/** A tenth of a second of 16-bit silence at 8 kHz. */
function silence() {
  const wav = Buffer.alloc(44 + 1600);
  wav.write('RIFF....WAVEfmt ');
  wav.write('data', 36);
  const words = { 4: 36 + 1600, 16: 16, 20: 0x10001, 24: 8000, 28: 16_000, 32: 0x100002, 40: 1600 };
  for (const [offset, word] of Object.entries(words)) wav.writeUInt32LE(word, Number(offset));
  return wav;
}

test("FFmpeg reads a file's packets", { timeout: 2 * MINUTES }, async () => {
  const source = `import * as av from 'av';
    import { alloc, c } from 'av/core';

    const context = alloc(c.pointer(av.AVFormatContext));
    const missing = av.avformat_open_input(context, 'missing.wav', null, null);
    console.log(missing === av.AVERROR(2), av.av_err2str(missing));

    console.log(av.avformat_open_input(context, 'silence.wav', null, null));
    av.avformat_find_stream_info(context.value, null);
    const stream = context.value!.streams!.get(0)!;
    const tag = stream.codecpar!.codec_tag;
    console.log(tag === av.MKTAG(1, 0, 0, 0), av.av_fourcc2str(tag), av.av_ts2timestr(stream.duration, stream.time_base));

    const packet = av.av_packet_alloc()!;
    let [bytes, status] = [0, 0];
    while ((status = av.av_read_frame(context.value, packet)) >= 0) {
      bytes += av.FFMAX(packet.size, 0);
      av.av_packet_unref(packet);
    }
    console.log(bytes, status === av.AVERROR_EOF, av.av_err2str(status));
    av.avformat_close_input(context);
    console.log(av.AV_VERSION_MAJOR(av.avformat_version()) === av.LIBAVFORMAT_VERSION_MAJOR);`;
  const headers = [
    'libavformat/avformat.h',
    'libavcodec/avcodec.h',
    'libavutil/timestamp.h',
    'libavutil/avutil.h',
  ];
  const { lines } = await outputOf('av', headers, source, { 'silence.wav': silence() });
  expect(lines).toEqual([
    'true No such file or directory',
    '0',
    'true [1][0][0][0] 0.1',
    '1600 true End of file',
    'true',
  ]);
});

test('Python runs a script, and a function is called', { timeout: 2 * MINUTES }, async () => {
  const source = `import * as py from 'python';

    py.Py_Initialize();
    py.PyRun_SimpleString("import _json, json; print(json.dumps({'sum': 1 + 2}), flush=True)");

    const module = py.PyImport_ImportModule('builtins');
    const divmod = py.PyObject_GetAttrString(module, 'divmod');
    const args = py.PyTuple_New(2);
    py.PyTuple_SET_ITEM(args, 0, py.PyLong_FromLong(17));
    py.PyTuple_SET_ITEM(args, 1, py.PyLong_FromLong(5));
    const pair = py.PyObject_CallObject(divmod, args);
    const items = [py.PyTuple_GET_ITEM(pair, 0), py.PySequence_Fast_GET_ITEM(pair, 1)];
    console.log(py.PyTuple_Check(pair), py.PyTuple_GET_SIZE(pair), ...items.map((item) => py.PyLong_AsLong(item)));
    for (const object of [pair, args, divmod, module]) py.Py_DECREF(object);
    console.log(py.Py_FinalizeEx());`;
  const { lines } = await outputOf(
    'python',
    ['Python.h', '--pkg-config', 'python3-embed', '--global'],
    source,
  );
  expect(lines).toEqual(['{"sum": 3}', '1 2 3 2', '0']);
});
