// The package's main file does not load as an ES module in Node, and this one ships no types.
declare module 'wgsl_reflect/wgsl_reflect.module.js' {
  export * from 'wgsl_reflect';
}
