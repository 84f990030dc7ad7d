export { countGridParents, listGridCells, listGridParents, placeGridVertices } from './grid';
