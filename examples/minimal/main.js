import { createRenderer, loadScene, orbitControls } from 'pellucid';

const canvas = document.querySelector('canvas');

// A model's URL goes here, or a File, or bytes.
const scene = await loadScene('scene:office');
const renderer = await createRenderer(canvas, { scene, settings: { xray: { technique: 'auto' } } });
orbitControls(renderer);
renderer.start();
