// The kernels in AssemblyScript: TypeScript with machine types. src/kernels.ts says what each does and how its
// arguments are laid out, and src/plain.ts does the same work one number at a time.

const STEP = 0;
const ERROR = 4;
const SQUARE = 8;
const VECTOR_HEADER = 12;
const SURVIVOR_BYTES = 12;
const SQUARE_SLACK: f32 = 4e-6;

/** Where the next survivor goes. */
let next: usize = 0;

@inline
function keep(pair: i32, lower: f32, upper: f32): void {
  store<i32>(next, pair);
  store<f32>(next, lower, 4);
  store<f32>(next, upper, 8);
  next += SURVIVOR_BYTES;
}

/** Adds the products of eight 16-bit numbers with eight others to four running sums. */
@inline
function addProducts(sums: v128, a: v128, b: v128): v128 {
  return i32x4.add(sums, i32x4.dot_i16x8_s(a, b));
}

/** The sum of the lanes of each argument, side by side. */
@inline
function sumLanes(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i32x4.add(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
  const cd = i32x4.add(v128.shuffle<i32>(c, d, 0, 4, 1, 5), v128.shuffle<i32>(c, d, 2, 6, 3, 7));
  return i32x4.add(v128.shuffle<i32>(ab, cd, 0, 1, 4, 5), v128.shuffle<i32>(ab, cd, 2, 3, 6, 7));
}

/** The floats at four addresses that lie `stride` apart. */
@inline
function gather(at: usize, stride: usize): v128 {
  const two = v128.load_lane<f32>(at + stride, v128.load_zero<f32>(at), 1);
  return v128.load_lane<f32>(at + 3 * stride, v128.load_lane<f32>(at + 2 * stride, two, 2), 3);
}

/** Keeps those of four pairs that `lanes` has a bit for. Lane i is the pair `first + i * step`. */
function keepLanes(lanes: i32, first: i32, step: i32, least: v128, most: v128, errors: v128): void {
  const lowers = f32x4.sub(f32x4.sqrt(f32x4.pmax(least, f32x4.splat(0))), errors);
  const uppers = f32x4.add(f32x4.sqrt(most), errors);
  if (lanes & 1) keep(first, f32x4.extract_lane(lowers, 0), f32x4.extract_lane(uppers, 0));
  if (lanes & 2) keep(first + step, f32x4.extract_lane(lowers, 1), f32x4.extract_lane(uppers, 1));
  if (lanes & 4) keep(first + 2 * step, f32x4.extract_lane(lowers, 2), f32x4.extract_lane(uppers, 2));
  if (lanes & 8) keep(first + 3 * step, f32x4.extract_lane(lowers, 3), f32x4.extract_lane(uppers, 3));
}

/** Judges four pairs of rounded vectors, from |a - b|² = |a|² + |b|² - 2ab. Only survivors need a root. */
@inline
function judge(
  dots: v128,
  steps: v128,
  squares: v128,
  errors: v128,
  limits: v128,
  validLanes: i32,
  first: i32,
  step: i32,
): void {
  const products = f32x4.mul(f32x4.convert_i32x4_s(dots), steps);
  const twice = f32x4.add(products, products);
  const least = f32x4.sub(f32x4.mul(squares, f32x4.splat(1 - SQUARE_SLACK)), twice);
  const radius = f32x4.add(limits, errors);
  const lanes = validLanes & i32x4.bitmask(f32x4.le(least, f32x4.mul(radius, radius)));
  if (lanes == 0) return;
  const most = f32x4.sub(f32x4.mul(squares, f32x4.splat(1 + SQUARE_SLACK)), twice);
  keepLanes(lanes, first, step, least, most, errors);
}

/** Four rows at a time, so that each part of the source is loaded once for all of them. */
export function boundVectors(
  source: usize,
  cutoff: f32,
  rows: usize,
  count: i32,
  stride: usize,
  limits: usize,
  out: usize,
): i32 {
  next = out;
  for (let row = 0; row < count; row += 4, rows += 4 * stride) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let from = source;
    for (let at = rows, end = rows + stride - VECTOR_HEADER; at < end; at += 8, from += 16) {
      const part = v128.load(from, VECTOR_HEADER);
      a = addProducts(a, part, v128.load8x8_s(at, VECTOR_HEADER));
      b = addProducts(b, part, v128.load8x8_s(at + stride, VECTOR_HEADER));
      c = addProducts(c, part, v128.load8x8_s(at + 2 * stride, VECTOR_HEADER));
      d = addProducts(d, part, v128.load8x8_s(at + 3 * stride, VECTOR_HEADER));
    }
    const cutoffs = f32x4.splat(cutoff);
    judge(
      sumLanes(a, b, c, d),
      f32x4.mul(gather(rows + STEP, stride), v128.load32_splat(source, STEP)),
      f32x4.add(gather(rows + SQUARE, stride), v128.load32_splat(source, SQUARE)),
      f32x4.add(gather(rows + ERROR, stride), v128.load32_splat(source, ERROR)),
      limits == 0 ? cutoffs : f32x4.pmax(cutoffs, v128.load(limits + 4 * row)),
      (1 << min(count - row, 4)) - 1,
      4 * row,
      4,
    );
  }
  return i32((next - out) / SURVIVOR_BYTES);
}

/** Judges one row against the four sources, whose numbers `headers` holds lane by lane. */
@inline
function judgeRow(dots: v128, headers: usize, lanes: i32, at: usize, row: i32, limits: usize): void {
  const cutoffs = v128.load(headers, 48);
  judge(
    dots,
    f32x4.mul(v128.load32_splat(at, STEP), v128.load(headers, 4 * STEP)),
    f32x4.add(v128.load32_splat(at, SQUARE), v128.load(headers, 4 * SQUARE)),
    f32x4.add(v128.load32_splat(at, ERROR), v128.load(headers, 4 * ERROR)),
    limits == 0 ? cutoffs : f32x4.pmax(cutoffs, v128.load32_splat(limits + 4 * row)),
    lanes,
    4 * row,
    1,
  );
}

const HEADERS = memory.data(64, 16);

/** A tile of four sources by two rows: eight sums from six loads, which is what the registers hold. */
export function boundVectorTile(
  sources: usize,
  sourceCount: i32,
  sourceStride: usize,
  cutoffs: usize,
  rows: usize,
  count: i32,
  stride: usize,
  limits: usize,
  out: usize,
): i32 {
  next = out;
  v128.store(HEADERS, gather(sources + STEP, sourceStride), 4 * STEP);
  v128.store(HEADERS, gather(sources + ERROR, sourceStride), 4 * ERROR);
  v128.store(HEADERS, gather(sources + SQUARE, sourceStride), 4 * SQUARE);
  v128.store(HEADERS, v128.load(cutoffs), 48);
  const lanes = (1 << sourceCount) - 1;
  for (let row = 0; row < count; row += 2, rows += 2 * stride) {
    let a0 = i32x4.splat(0);
    let a1 = a0;
    let a2 = a0;
    let a3 = a0;
    let b0 = a0;
    let b1 = a0;
    let b2 = a0;
    let b3 = a0;
    let from = sources;
    for (let at = rows, end = rows + stride - VECTOR_HEADER; at < end; at += 8, from += 16) {
      const rowA = v128.load8x8_s(at, VECTOR_HEADER);
      const rowB = v128.load8x8_s(at + stride, VECTOR_HEADER);
      let part = v128.load(from, VECTOR_HEADER);
      a0 = addProducts(a0, part, rowA);
      b0 = addProducts(b0, part, rowB);
      part = v128.load(from + sourceStride, VECTOR_HEADER);
      a1 = addProducts(a1, part, rowA);
      b1 = addProducts(b1, part, rowB);
      part = v128.load(from + 2 * sourceStride, VECTOR_HEADER);
      a2 = addProducts(a2, part, rowA);
      b2 = addProducts(b2, part, rowB);
      part = v128.load(from + 3 * sourceStride, VECTOR_HEADER);
      a3 = addProducts(a3, part, rowA);
      b3 = addProducts(b3, part, rowB);
    }
    const dotsA = sumLanes(a0, a1, a2, a3);
    const dotsB = sumLanes(b0, b1, b2, b3);
    judgeRow(dotsA, HEADERS, lanes, rows, row, limits);
    judgeRow(dotsB, HEADERS, row + 1 < count ? lanes : 0, rows + stride, row + 1, limits);
  }
  return i32((next - out) / SURVIVOR_BYTES);
}

/** Bounds four rows from one, and writes each bound on both sides of the diagonal. */
@inline
function boundFour(dots: v128, headers: usize, pitch: usize, first: i32, row: i32, out: usize): void {
  const theirs = headers + 4 * first;
  const own = headers + 4 * row;
  const products = scaled(dots, f32x4.mul(v128.load(theirs), v128.load32_splat(own)));
  const errors = f32x4.add(v128.load(theirs + pitch), v128.load32_splat(own + pitch));
  const squares = f32x4.add(v128.load(theirs + 2 * pitch), v128.load32_splat(own + 2 * pitch));
  const most = f32x4.sub(f32x4.mul(squares, f32x4.splat(1 + SQUARE_SLACK)), f32x4.add(products, products));
  const uppers = f32x4.add(f32x4.sqrt(most), errors);
  v128.store(out + row * pitch + 4 * first, uppers);
  const mirrored = out + first * pitch + 4 * row;
  v128.store32_lane(mirrored, uppers, 0);
  v128.store32_lane(mirrored + pitch, uppers, 1);
  v128.store32_lane(mirrored + 2 * pitch, uppers, 2);
  v128.store32_lane(mirrored + 3 * pitch, uppers, 3);
}

/** The tile of `boundVectorTile`, on rows that are widened once, and for half of the pairs. */
export function boundPairs(rows: usize, count: i32, stride: usize, scratch: usize, out: usize): void {
  const pitch: usize = 4 * count;
  const width = 2 * (stride - VECTOR_HEADER);
  const wide = scratch + 3 * pitch;
  for (let row = 0, to = wide; row < count; row++, rows += stride) {
    for (let field: usize = 0; field < 3; field++) store<f32>(scratch + field * pitch + 4 * row, load<f32>(rows + 4 * field));
    for (let at = rows + VECTOR_HEADER; at < rows + stride; at += 8, to += 16) v128.store(to, v128.load8x8_s(at));
  }
  for (let first = 0; first < count; first += 4) {
    for (let row = first; row < count; row += 2) {
      let a0 = i32x4.splat(0);
      let a1 = a0;
      let a2 = a0;
      let a3 = a0;
      let b0 = a0;
      let b1 = a0;
      let b2 = a0;
      let b3 = a0;
      let from = wide + first * width;
      for (let at = wide + row * width, end = at + width; at < end; at += 16, from += 16) {
        const rowA = v128.load(at);
        const rowB = v128.load(at + width);
        let part = v128.load(from);
        a0 = addProducts(a0, part, rowA);
        b0 = addProducts(b0, part, rowB);
        part = v128.load(from + width);
        a1 = addProducts(a1, part, rowA);
        b1 = addProducts(b1, part, rowB);
        part = v128.load(from + 2 * width);
        a2 = addProducts(a2, part, rowA);
        b2 = addProducts(b2, part, rowB);
        part = v128.load(from + 3 * width);
        a3 = addProducts(a3, part, rowA);
        b3 = addProducts(b3, part, rowB);
      }
      const dotsA = sumLanes(a0, a1, a2, a3);
      const dotsB = sumLanes(b0, b1, b2, b3);
      boundFour(dotsA, scratch, pitch, first, row, out);
      boundFour(dotsB, scratch, pitch, first, row + 1, out);
    }
  }
}

const INFINITY_BITS: u32 = 0x7f800000;

@inline
function leastLane(lanes: v128): u32 {
  const halves = i32x4.min_u(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.min_u(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** Floats that are not negative order as their bits do. Each halving of the range moves its end on to a number. */
export function kthLeastOfGroups(floats: usize, count: i32, groups: i32, k: i32): f32 {
  const end = floats + 4 * groups;
  const all = i32x4.splat(-1);
  let least = all;
  let most = all;
  for (let group = floats; group < end; group += 16) {
    let minima = i32x4.splat(INFINITY_BITS);
    for (let at = group; at < floats + 4 * count; at += 4 * groups) minima = i32x4.min_u(minima, v128.load(at));
    v128.store(group, minima);
    least = i32x4.min_u(least, minima);
    most = i32x4.min_u(most, v128.not(minima));
  }
  let low = leastLane(least);
  let high = ~leastLane(most);
  while (low < high) {
    const middle = i32x4.splat(low + ((high - low) >> 1));
    let above = i32x4.splat(0);
    least = most = all;
    for (let at = floats; at < end; at += 16) {
      const minima = v128.load(at);
      const isAbove = i32x4.gt_s(minima, middle);
      above = i32x4.sub(above, isAbove);
      least = i32x4.min_u(least, v128.or(minima, v128.not(isAbove)));
      most = i32x4.min_u(most, v128.or(v128.not(minima), isAbove));
    }
    above = i32x4.add(above, v128.shuffle<i32>(above, above, 2, 3, 0, 1));
    const within = groups - i32x4.extract_lane(above, 0) - i32x4.extract_lane(above, 1);
    high = select<u32>(~leastLane(most), high, within >= k);
    low = select<u32>(high, select<u32>(leastLane(least), low, within < k), within == k);
  }
  return reinterpret<f32>(high);
}

const GAP_SLACK: f32 = 6e-8;

/** Adds the gaps between eight coordinates of a source and those of a row, which are at `at`, to four running sums. */
@inline
function addGaps(sums: v128, low: v128, high: v128, row: usize, at: usize): v128 {
  const step = v128.load32_splat(row, STEP);
  const counts = v128.load8x8_s(row + at);
  const lowGaps = f32x4.abs(f32x4.sub(low, scaled(i32x4.extend_low_i16x8_s(counts), step)));
  const highGaps = f32x4.abs(f32x4.sub(high, scaled(i32x4.extend_high_i16x8_s(counts), step)));
  return f32x4.add(sums, f32x4.add(lowGaps, highGaps));
}

@inline
function scaled(counts: v128, step: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(counts), step);
}

@inline
function judgeGaps(sums: v128, source: usize, at: usize, slack: f32, limit: f32, row: i32): void {
  const halves = f32x4.add(sums, v128.shuffle<f32>(sums, sums, 2, 3, 0, 1));
  const sum = f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
  const error = load<f32>(source, ERROR) + load<f32>(at, ERROR) + slack * sum;
  if (sum - error <= limit) keep(4 * row, sum - error, sum + error);
}

@inline
function limitOf(cutoff: f32, limits: usize, row: i32): f32 {
  return limits == 0 ? cutoff : max(cutoff, load<f32>(limits + 4 * row));
}

/** Two vectors with different steps have no common integers, so this works in floats. */
export function boundGaps(
  source: usize,
  cutoff: f32,
  rows: usize,
  count: i32,
  stride: usize,
  limits: usize,
  out: usize,
): i32 {
  next = out;
  const step = v128.load32_splat(source, STEP);
  const slack = GAP_SLACK * f32(stride);
  for (let row = 0; row < count; row += 3, rows += 3 * stride) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    for (let at: usize = VECTOR_HEADER, from = source; at < stride; at += 8, from += 16) {
      const low = scaled(v128.load16x4_s(from, VECTOR_HEADER), step);
      const high = scaled(v128.load16x4_s(from, VECTOR_HEADER + 8), step);
      a = addGaps(a, low, high, rows, at);
      b = addGaps(b, low, high, rows + stride, at);
      c = addGaps(c, low, high, rows + 2 * stride, at);
    }
    judgeGaps(a, source, rows, slack, limitOf(cutoff, limits, row), row);
    if (row + 1 < count) judgeGaps(b, source, rows + stride, slack, limitOf(cutoff, limits, row + 1), row + 1);
    if (row + 2 < count) judgeGaps(c, source, rows + 2 * stride, slack, limitOf(cutoff, limits, row + 2), row + 2);
  }
  return i32((next - out) / SURVIVOR_BYTES);
}

const DIFFERENCE = 0;
const EDITS = 1;
const OVERLAP = 2;

/** Inlined with `rule`, and often `stride`, as constants, so that the loop keeps only what it needs. */
@inline
function boundBitsBy(
  rule: i32,
  source: usize,
  cutoff: f32,
  rows: usize,
  count: i32,
  stride: usize,
  limits: usize,
): void {
  const size = f32(load<i32>(source + stride));
  const first = load<u64>(source);
  for (let row = 0; row < count; row++, rows += stride) {
    let bits = load<u64>(rows);
    let differing = popcnt(bits ^ first);
    let gained = popcnt(bits & ~first);
    for (let at: usize = 8; at < stride; at += 8) {
      const own = load<u64>(source + at);
      bits = load<u64>(rows + at);
      differing += popcnt(bits ^ own);
      gained += popcnt(bits & ~own);
    }
    let bound = f32(i32(rule == EDITS ? max(gained, differing - gained) : differing));
    if (rule == OVERLAP) bound /= max<f32>(size + f32(i32(gained)), 1);
    if (bound <= cutoff || (limits != 0 && bound <= load<f32>(limits + 4 * row))) {
      keep(4 * row, bound, rule == DIFFERENCE ? bound : Infinity);
    }
  }
}

export function boundBits(
  rule: i32,
  source: usize,
  cutoff: f32,
  rows: usize,
  count: i32,
  stride: usize,
  limits: usize,
  out: usize,
): i32 {
  next = out;
  if (rule == DIFFERENCE && stride == 8) {
    boundBitsBy(DIFFERENCE, source, cutoff, rows, count, 8, limits);
  } else if (rule == DIFFERENCE) {
    boundBitsBy(DIFFERENCE, source, cutoff, rows, count, stride, limits);
  } else if (rule == EDITS && stride == 16) {
    boundBitsBy(EDITS, source, cutoff, rows, count, 16, limits);
  } else if (rule == EDITS) {
    boundBitsBy(EDITS, source, cutoff, rows, count, stride, limits);
  } else {
    boundBitsBy(OVERLAP, source, cutoff, rows, count, stride, limits);
  }
  return i32((next - out) / SURVIVOR_BYTES);
}

/** Four rows at a time. Sums wrap round, so only the whole product has to fit 32 bits. */
export function multiply(vector: usize, rows: usize, count: i32, stride: usize, out: usize): void {
  for (let row = 0; row < count; row += 4, rows += 4 * stride, out += 16) {
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = rows, from = vector, end = rows + stride; at < end; at += 16, from += 16) {
      const part = v128.load(from);
      a = addProducts(a, part, v128.load(at));
      b = addProducts(b, part, v128.load(at + stride));
      c = addProducts(c, part, v128.load(at + 2 * stride));
      d = addProducts(d, part, v128.load(at + 3 * stride));
    }
    v128.store(out, sumLanes(a, b, c, d));
  }
}

const BLOCK = 16;
const BLOCK_HEADER = 256;
const STAGE = 32;
const STAGE_BYTES = 36;
const REST = 12;
const PREFIX_HEADER = 48;
const MOST_PREFIX_ROWS = 1024;

/**
 * Judges four rows of a block by the first stage, and returns a bit for each that survives. It leaves at `notes`
 * what the later stages need: the dot products so far, their unit, and the least product that a survivor has.
 */
@inline
function judgeFirst(dots: v128, source: usize, header: usize, limits: v128, notes: usize): i32 {
  const steps = f32x4.mul(v128.load(header, BLOCK * STEP), v128.load32_splat(source, STEP));
  const errors = f32x4.add(v128.load(header, BLOCK * ERROR), v128.load32_splat(source, ERROR));
  const squares = f32x4.add(v128.load(header, BLOCK * SQUARE), v128.load32_splat(source, SQUARE));
  const rests = f32x4.mul(v128.load(header, BLOCK * REST), v128.load32_splat(source, REST));
  const radius = f32x4.add(limits, errors);
  const needed = f32x4.mul(f32x4.sub(squares, f32x4.mul(radius, radius)), f32x4.splat(0.5));
  v128.store(notes, dots);
  v128.store(notes, steps, 4 * MOST_PREFIX_ROWS);
  v128.store(notes, needed, 8 * MOST_PREFIX_ROWS);
  return i32x4.bitmask(f32x4.ge(f32x4.add(scaled(dots, steps), rests), needed));
}

@inline
function limitsOf(cutoff: f32, limits: usize, row: i32): v128 {
  return limits == 0 ? f32x4.splat(cutoff) : f32x4.pmax(f32x4.splat(cutoff), v128.load(limits + 4 * row));
}

/** A lane holds a row, so nothing is summed across lanes. */
export function filterPrefixes(
  source: usize,
  cutoff: f32,
  first: usize,
  later: usize,
  count: i32,
  firstAxes: i32,
  axes: i32,
  limits: usize,
  out: usize,
): i32 {
  const notes = out + 4 * MOST_PREFIX_ROWS;
  let kept = out;
  let at = first;
  let row = 0;
  for (; row < count; row += BLOCK) {
    const header = at;
    let a = i32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    at += BLOCK_HEADER;
    for (let from = source, end = source + 2 * firstAxes; from < end; from += 8, at += 4 * BLOCK) {
      let pair = v128.load32_splat(from, PREFIX_HEADER);
      a = addProducts(a, pair, v128.load8x8_s(at));
      b = addProducts(b, pair, v128.load8x8_s(at, 8));
      c = addProducts(c, pair, v128.load8x8_s(at, 16));
      d = addProducts(d, pair, v128.load8x8_s(at, 24));
      pair = v128.load32_splat(from, PREFIX_HEADER + 4);
      a = addProducts(a, pair, v128.load8x8_s(at, 32));
      b = addProducts(b, pair, v128.load8x8_s(at, 40));
      c = addProducts(c, pair, v128.load8x8_s(at, 48));
      d = addProducts(d, pair, v128.load8x8_s(at, 56));
    }
    const note = notes + 4 * row;
    let lanes = judgeFirst(a, source, header, limitsOf(cutoff, limits, row), note);
    lanes |= judgeFirst(b, source, header + 16, limitsOf(cutoff, limits, row + 4), note + 16) << 4;
    lanes |= judgeFirst(c, source, header + 32, limitsOf(cutoff, limits, row + 8), note + 32) << 8;
    lanes |= judgeFirst(d, source, header + 48, limitsOf(cutoff, limits, row + 12), note + 48) << 12;
    for (lanes &= (1 << min(count - row, BLOCK)) - 1; lanes != 0; lanes &= lanes - 1, kept += 4) {
      store<i32>(kept, row + ctz(lanes));
    }
  }
  for (let axis = firstAxes, rest = source + 4; axis < axes && kept > out; axis += STAGE, rest += 4) {
    kept = filterByStage(source + 2 * axis, load<f32>(rest, REST), later, notes, out, kept);
    later += row * STAGE_BYTES;
  }
  return i32((kept - out) >> 2);
}

/** No branch depends on a row, so that the processor can wait for the memory of several at once. */
@inline
function filterByStage(from: usize, rest: f32, stage: usize, notes: usize, out: usize, end: usize): usize {
  let kept = out;
  for (let listed = out; listed < end; listed += 4) {
    const row = load<i32>(listed);
    const at = stage + row * STAGE_BYTES;
    const note = notes + 4 * row;
    let sums = i32x4.dot_i16x8_s(v128.load(from, PREFIX_HEADER), v128.load8x8_s(at));
    sums = addProducts(sums, v128.load(from, PREFIX_HEADER + 16), v128.load8x8_s(at, 8));
    sums = addProducts(sums, v128.load(from, PREFIX_HEADER + 32), v128.load8x8_s(at, 16));
    sums = addProducts(sums, v128.load(from, PREFIX_HEADER + 48), v128.load8x8_s(at, 24));
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    const dot = load<i32>(note) + i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    const most = f32(dot) * load<f32>(note, 4 * MOST_PREFIX_ROWS) + rest * load<f32>(at, STAGE);
    store<i32>(note, dot);
    store<i32>(kept, row);
    kept += usize(most >= load<f32>(note, 8 * MOST_PREFIX_ROWS)) << 2;
  }
  return kept;
}
