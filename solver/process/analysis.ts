// The bundle that holds all of the solver.
export { analyse } from '../analysis/analyse';
export { serve } from './serve';
