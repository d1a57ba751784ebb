#!/usr/bin/env node
require('./tune.js');
require('./load.js')
  .main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
  });
