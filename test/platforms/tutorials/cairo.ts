import { Cairo, FORMAT_ARGB32, Surface } from 'cairo/api';
import { copyBytes } from 'cairo/core';

using surface = Surface.imageCreate(FORMAT_ARGB32, 4, 4);
using cr = Cairo.create(surface);
cr.setSourceRgb(1, 0, 0);
cr.moveTo(1, 2);
console.log(cr.getCurrentPoint());
cr.rectangle(0, 0, 2, 2);
cr.fill();
surface.writeToPng('tutorial.png');
console.log(Buffer.from(copyBytes(surface.imageSurfaceGetData(), 4)).toString('hex'));
try {
  surface.writeToPng('no/such/folder.png');
} catch (error) {
  console.log(String(error));
}
