// vite-node rewrites the modules that it imports, which slows them. It leaves this file, and so this import, alone.
module.exports = (url) => import(url);
