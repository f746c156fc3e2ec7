// The globals of the two libraries, for the type checker.
declare const Chart: any;
declare const THREE: any;
