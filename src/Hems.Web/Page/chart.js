import { tinted } from './drawing.js';
import { figure, find, make } from './show.js';

const colourOf = name => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/**
 * @param {string} id of the element
 * @param {object} across the x axis
 * @param {object[]} series as ECharts takes them, with a CSS variable as `colour`. One with no name is not listed.
 * @param {{ decimals: number, title: (x: any) => string, up?: object }} options
 */
export function draw(id, across, series, { decimals, title, up }) {
  const element = find(`#${id}`);
  if (!element.offsetWidth) {
    return;
  }

  // The legend is text under the plot, so that it can take as many lines as it needs.
  if (!find('.plot', element)) {
    element.replaceChildren(make('div', { className: 'plot', role: 'img' }), make('ul', { className: 'legend' }));
  }
  const [plot, legend] = element.children;
  legend.replaceChildren(...series.filter(each => each.name).map(each => tinted(make('li', {}, each.name), each.colour)));
  let chart = echarts.getInstanceByDom(plot);
  if (!chart) {
    chart = echarts.init(plot, null, { renderer: 'svg' });
    new ResizeObserver(() => element.offsetWidth && chart.resize()).observe(element);
  }

  const [text, line] = [{ color: colourOf('--faint') }, { lineStyle: { color: colourOf('--line') } }];
  const valueOf = point => point.data.told ?? figure(point.value[1], decimals);
  const tell = points => [
    title(points[0].value[0]),
    ...points.filter(point => series[point.seriesIndex].name && point.value[1] !== null)
      .map(point => `${point.seriesName}: ${valueOf(point)}`),
  ].join('\n');
  plot.ariaLabel = element.previousElementSibling.textContent;
  chart.setOption({
    animation: false,
    textStyle: { fontFamily: 'system-ui, sans-serif' },
    grid: { left: 34, right: 10, top: 10, bottom: 26 },
    tooltip: {
      trigger: 'axis',
      renderMode: 'richText',
      confine: true,
      formatter: tell,
      backgroundColor: colourOf('--card'),
      textStyle: { color: colourOf('--text') },
    },
    xAxis: { ...across, axisLine: { ...line, onZero: false }, axisLabel: { ...text, hideOverlap: true, ...across.axisLabel } },
    yAxis: { splitNumber: 4, splitLine: line, axisLabel: { ...text, formatter: value => figure(value, value % 1 ? (+value.toFixed(1) === +value.toFixed(2) ? 1 : 2) : 0) }, ...up },
    series: series.map(({ colour, ...each }) =>
      ({ type: 'line', showSymbol: false, emphasis: { disabled: true }, color: colourOf(colour), ...each })),
  }, { replaceMerge: 'series' });
}
