const { default: benchmark } = await import(`../${process.argv[2]}.mjs`);
process.send(await benchmark(), () => process.exit());
