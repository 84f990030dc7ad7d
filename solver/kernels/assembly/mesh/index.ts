export { listCurveKeys, measurePoints, orderCells, sumCorners } from './curve';
export { numberFaces, pairSides } from './faces';
export { countGridParents, listGridCells, listGridParents, placeGridVertices } from './grid';
export { countNodeVertices, findNodePlaces, listNodeVertices, placeNodes } from './node-places';
export { advanceStreams } from './numbering';
export { countRoots, joinCellMembers } from './parts';
export { listChildren, listEdgeMiddles } from './red';
export { countOwnNodes, findTwins, listVertexNodes, renumberNodes } from './streams';
