export function clearBytes(address: usize, count: usize): void {
  memory.fill(address, 0, count);
}

export function copyBytes(target: usize, source: usize, count: usize): void {
  memory.copy(target, source, count);
}
