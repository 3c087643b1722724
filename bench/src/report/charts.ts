/** Charts as standalone SVG. */
import { init, type EChartsOption } from 'echarts';
import type { Chart } from '../benchmark.ts';
import { formatNumber } from './tables.ts';

const WIDTH = 860;
const LINES_HEIGHT = 480;
/** The title, the legend and the value axis. */
const FRAME_HEIGHT = 140;
const BAR_HEIGHT = 20;

/** Okabe and Ito's palette, which holds up under colour blindness, and two more. */
const COLORS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#7a5195',
  '#999999',
  '#000000',
];
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond'];

export function renderChart(chart: Chart): string {
  const barsPerCategory = chart.kind === 'bars' ? chart.series.length : 1;
  const barsHeight = FRAME_HEIGHT + chart.categories.length * (barsPerCategory + 0.7) * BAR_HEIGHT;
  const height = chart.kind === 'lines' ? LINES_HEIGHT : barsHeight;
  const canvas = init(null, null, { renderer: 'svg', ssr: true, width: WIDTH, height });
  canvas.setOption({
    animation: false,
    backgroundColor: '#ffffff',
    color: COLORS,
    title: { text: chart.title, left: 'center', top: 10, textStyle: { fontSize: 15 } },
    ...(chart.kind === 'lines' ? lines(chart) : bars(chart)),
  });
  const svg = canvas.renderToSVGString();
  canvas.dispose();
  return svg;
}

function lines({ categories, categoryAxis = '', valueAxis, series }: Chart): EChartsOption {
  return {
    grid: { left: 90, right: 220, top: 55, bottom: 55 },
    legend: { orient: 'vertical', right: 15, top: 'middle' },
    xAxis: { type: 'category', data: categories, name: categoryAxis, nameLocation: 'middle', nameGap: 30 },
    yAxis: { type: 'log', name: valueAxis, nameLocation: 'middle', nameGap: 60 },
    series: series.map(({ name, values }, i) => ({
      type: 'line',
      name,
      data: values,
      symbol: SYMBOLS[i % SYMBOLS.length],
      symbolSize: 8,
    })),
  };
}

function bars({ kind, categories, valueAxis, series }: Chart): EChartsOption {
  const isStacked = kind === 'stacked bars';
  return {
    grid: { left: 210, right: 60, top: 75, bottom: 55 },
    legend: { show: series.length > 1, top: 42 },
    xAxis: {
      type: 'value',
      name: valueAxis,
      nameLocation: 'middle',
      nameGap: 30,
      ...(isStacked && { max: 100 }),
    },
    yAxis: { type: 'category', data: categories, inverse: true },
    series: series.map(({ name, values }) => ({
      type: 'bar',
      name,
      data: values,
      ...(isStacked && { stack: 'all' }),
      label: { show: !isStacked, position: 'right', formatter: ({ value }) => formatNumber(Number(value)) },
    })),
  };
}
