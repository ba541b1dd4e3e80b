import { unitBox } from "../helpers.js";

// The spaces hold these solutions exactly, so all their error is that of the steps.

const QUADRATIC_FLOW = ["(x^2 + y^2)*cos(2*t)", "(x - 2*x*y)*cos(2*t)"];
const flow = { viscosity: 0.5, exact: { u: QUADRATIC_FLOW, p: "(x - y)*sin(t)" } };
const heat = { type: "elliptic", exact: { u: "(1 + x + 2*y)*exp(t)" } };

export const EXACT_IN_SPACE = {
  heat: { mesh: unitBox(2, 2, 2), problem: heat },
  "coefficients and fluxes that change": {
    mesh: unitBox(3, 2),
    problem: {
      ...heat,
      capacity: "2 + x*t",
      diffusion: "1 + t^2",
      reaction: "t*u",
      boundary: [
        { on: "left", neumann: "exact" },
        { on: "top", robin: { coefficient: "1 + t" } },
      ],
    },
  },
  supg: { mesh: unitBox(2, 2, 2), problem: { ...heat, diffusion: 0.01, advection: ["3 + t", 1], supg: true } },
  stokes: { mesh: unitBox(2, 2, 2), problem: { type: "stokes", ...flow } },
  "navier-stokes": { mesh: unitBox(2, 2, 2), problem: { type: "navier-stokes", ...flow } },
  "natural-convection": {
    mesh: unitBox(2, 2, 2),
    problem: {
      type: "natural-convection",
      ...flow,
      buoyancy: 2,
      heatCapacity: 3,
      exact: { ...flow.exact, T: "x*y*exp(t)" },
    },
  },
  mhd: {
    mesh: unitBox(2, 2, 2),
    problem: { type: "mhd", ...flow, exact: { ...flow.exact, b: ["y^2*exp(-t)", "x*sin(t)"] } },
  },
  "a wave, with a boundary that has inertia": {
    mesh: unitBox(2, 2, 2),
    problem: {
      type: "custom",
      fields: { u: { test: "v" }, w: { test: "s" } },
      residual: "dt(w)*v + dot(grad(u), grad(v)) + (dt(u) - w)*s",
      exact: { u: "(x + y)*sin(2*t)", w: "2*(x + y)*cos(2*t)" },
      boundary: [{ on: "right", residual: "dt(u)*v" }],
    },
  },
  "a rate of a function": {
    mesh: unitBox(2, 2, 2),
    problem: {
      type: "custom",
      fields: { u: { test: "v" } },
      residual: "dt((1 + t)*u^2)*v + dot(grad(u), grad(v))",
      exact: heat.exact,
    },
  },
};

const walls = [{ on: "all", dirichlet: 0 }];
const lid = [
  { on: "top", velocity: ["min(4*t, 1)", 0] },
  { on: "rest", velocity: 0 },
];
const time = { end: 0.45, step: 0.01 };
const output = { probes: [[0.4, 0.6]], times: [0.1, 0.305] };

/** Between them, these take every solver through two legs and a bit. */
export const WITH_STATE = {
  heat: {
    mesh: unitBox(2, 4, 8),
    time,
    problem: { type: "elliptic", diffusion: "1 + x*t", source: "sin(9*t + x)", boundary: walls },
    method: { subdomains: 4 },
    output: { ...output, fluxes: { left: "left" } },
  },
  flow: {
    mesh: unitBox(2, 4, 2),
    time,
    problem: { type: "navier-stokes", viscosity: 0.01, boundary: lid },
    method: { subdomains: 4 },
    output: { ...output, forces: { lid: "top" }, vorticity: true },
  },
  "chosen steps": {
    mesh: unitBox(2, 4, 4),
    time: { ...time, tolerance: 1e-3 },
    problem: { type: "elliptic", source: "10*exp(u)*sin(20*t)", boundary: walls },
    output,
  },
  galerkin: {
    mesh: unitBox(2, 3, 2),
    time,
    problem: { type: "navier-stokes", viscosity: 0.01, boundary: lid },
    method: { name: "galerkin" },
    output,
  },
  "algebraic multigrid": {
    mesh: unitBox(2, 40),
    time,
    problem: { type: "elliptic", diffusion: "1 + u^2", source: 30, boundary: walls },
    method: { subdomains: 4 },
    output,
  },
  "jumps within the cells": {
    mesh: unitBox(2, 4, 16),
    time,
    problem: { type: "elliptic", diffusion: "if(sin(23*x)*sin(19*y) > 0.6, 1e6, 1)", source: "1 + t", boundary: walls },
    output,
  },
  "a stronger solver": {
    mesh: unitBox(2, 4, 8),
    time,
    problem: { type: "elliptic", capacity: 0.01, reaction: -900, source: "x + t", boundary: walls },
    method: { subdomains: 16 },
    output,
  },
  friction: {
    mesh: unitBox(2, 2, 2),
    time,
    problem: { type: "stokes", boundary: [...lid, { on: "bottom", slip: { friction: "0.1 + t/9" } }] },
    output,
  },
};
