// The chosen alert, with its picture, reasons and outliers, and a video's newest frame.

/** @param {Alert | null} alert */
function showAlert(alert) {
  byId('alert').hidden = alert === null;
  if (alert === null) return;
  const { verdict, picture } = alert;
  say('alert-heading', `Alert ${slabText(verdict.seq, verdict.time)}`);
  say('alert-facts', [
    `Score ${figure(verdict.score)}`, `threshold ${figure(verdict.threshold)}`, `weight ${figure(verdict.weight)}`,
    ...(verdict.id === undefined ? [] : [`id ${verdict.id}`]), ...verdict.notes,
  ].join(' · '));
  refill('reasons', verdict.reasons.map(reason => element('li', '', reason)));
  const listed = verdict.outliers.length;
  say('outlier-heading', verdict.outlierCount === 0 ? 'No single cell is an outlier'
    : counted(verdict.outlierCount, 'outlier') + (listed < verdict.outlierCount ? `, the worst ${listed}` : ''));
  byId('outlier-table').hidden = listed === 0;
  refill('outliers', verdict.outliers.map(([cell, ...values]) =>
    element('tr', '', element('td', 'name', cell), ...values.map(value => element('td', 'number', figure(value))))));

  const parent = byId('picture');
  const focused = parent.contains(document.activeElement);
  parent.replaceChildren();
  if (picture === null) parent.append(element('p', 'notice', 'No picture was kept for this alert. The worst alert of each incident has the first claim to one.'));
  else if (picture.kind === 'frame') parent.append(framePanels(picture));
  else new HeatMaps(picture, parent);
  if (focused) /** @type {HTMLElement | null} */ (parent.querySelector('.panels'))?.focus({ preventScroll: true });
}

/** @param {NewestFrame | null} frame */
function showFrame(frame) {
  byId('newest').hidden = frame === null;
  if (!frame) return;
  say('newest-facts', slabText(frame.seq, frame.time));
  // The images are kept and only given new sources, so that a video does not flicker.
  const images = byId('newest-picture').querySelectorAll('img');
  if (images.length === 0) byId('newest-picture').append(framePanels(frame));
  images.forEach((image, n) => Object.assign(image, { src: [frame.frame, frame.background, frame.mask][n] }));
}

/** @param {FramePicture} picture */
function framePanels(picture) {
  const images = [['Frame', picture.frame], ['Background', picture.background], ['Mask (outliers in white)', picture.mask]];
  return element('div', 'panels', ...images.map(([title, src]) =>
    element('figure', '', element('figcaption', '', title), Object.assign(element('img', ''), { src, alt: title }))));
}
