// The table of a backtest's drill: the smallest planted fault that was found in each cell.

/** @typedef {{cells: string[], blind: boolean}} DrillRow */

/** @param {DrillRow[] | undefined} rows */
function showDrill(rows) {
  byId('drill').hidden = rows === undefined;
  refill('drill-rows', (rows ?? []).map(({ cells, blind }) =>
    element('tr', '', ...cells.map((text, column) => element('td', blind && column === 1 ? 'count alert' : '', text)))));
}
