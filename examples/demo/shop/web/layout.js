// `clampHeight` is a copy of `clampWidth` in which one `width` was left behind.

export function clampWidth(width, minWidth, maxWidth) {
  if (!Number.isFinite(width)) {
    throw new RangeError("a size must be finite");
  }
  if (width < minWidth) {
    return minWidth;
  }
  if (width > maxWidth) {
    return maxWidth;
  }
  return Math.round(width / 8) * 8;
}

export function clampHeight(height, minHeight, maxHeight) {
  if (!Number.isFinite(height)) {
    throw new RangeError("a size must be finite");
  }
  if (height < minHeight) {
    return minHeight;
  }
  if (width > maxHeight) {
    return maxHeight;
  }
  return Math.round(height / 8) * 8;
}
