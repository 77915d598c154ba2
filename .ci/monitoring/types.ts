// The parts of a dashboard that structure.js checks, as Grafana's own SDK types them.
import type * as bargauge from '@grafana/grafana-foundation-sdk/bargauge';
import type * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import type * as heatmap from '@grafana/grafana-foundation-sdk/heatmap';
import type * as stat from '@grafana/grafana-foundation-sdk/stat';
import type * as table from '@grafana/grafana-foundation-sdk/table';
import type * as timeseries from '@grafana/grafana-foundation-sdk/timeseries';

export type DashboardPart = dashboard.Dashboard;
export type BargaugePart = bargauge.Options;
export type HeatmapPart = heatmap.Options;
export type StatPart = stat.Options;
export type TablePart = table.Options;
export type TimeseriesPart = timeseries.Options;
