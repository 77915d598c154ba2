// The chosen alert: its picture, reasons and outliers.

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
    element('tr', '', element('td', '', cell), ...values.map(value => element('td', 'number', figure(value))))));

  const parent = byId('picture');
  const focused = parent.contains(document.activeElement);
  parent.replaceChildren();
  if (picture === null) parent.append(element('p', 'notice', 'No picture was kept for this alert. The worst alert of each incident has the first claim to one.'));
  else if (picture.kind === 'frame') parent.append(framePanels(picture));
  else new HeatMaps(picture, parent);
  if (focused) /** @type {HTMLElement} */ (parent.firstElementChild).focus({ preventScroll: true });
}

/** @param {FramePicture} picture */
function framePanels(picture) {
  const images = [['Frame', picture.frame], ['Background', picture.background], ['Mask (outliers in white)', picture.mask]];
  return element('div', 'panels', ...images.map(([title, src]) =>
    element('figure', '', element('figcaption', '', title), Object.assign(element('img', ''), { src, alt: title }))));
}
