export function main(_args: string[]): void {}
