"""The vocabulary of each field of research. Every field has equally many terms of a kind."""

import polars as pl

from scripts.synthetic.draws import Indices

FIELDS = (
    {
        "department": "Computer Science",
        "subject": "query planning, cache coherence, graph partitioning, stream processing, fault recovery, "
        "index compression, load balancing, consensus protocols, garbage collection, access control, "
        "task scheduling, schema matching",
        "setting": "distributed databases, edge networks, shared clusters, embedded devices, cloud storage",
        "method": "formal verification, trace-driven simulation, static analysis, online learning, benchmarking",
        "area": "Data Systems, Distributed Computing, Software Performance",
    },
    {
        "department": "Electrical Engineering",
        "subject": "channel estimation, beam steering, power allocation, phase noise, antenna coupling, "
        "spectrum sensing, clock recovery, signal distortion, energy harvesting, voltage regulation, "
        "load balancing, fault detection",
        "setting": "sensor networks, radar arrays, smart grids, optical links, embedded devices",
        "method": "adaptive filtering, convex optimisation, circuit simulation, online learning, field testing",
        "area": "Signal Engineering, Wireless Circuits, Power Networks",
    },
    {
        "department": "Molecular Biology",
        "subject": "protein folding, gene silencing, membrane transport, DNA repair, cell migration, "
        "chromatin remodelling, kinase signalling, RNA splicing, lipid storage, oxidative stress, "
        "immune response, biofilm growth",
        "setting": "budding yeast, zebrafish embryos, stem cells, soil bacteria, liver tissue",
        "method": "single-cell sequencing, live imaging, mass spectrometry, genetic screening, structural analysis",
        "area": "Cell Regulation, Molecular Genetics, Protein Research",
    },
    {
        "department": "Clinical Medicine",
        "subject": "insulin resistance, blood pressure, wound healing, sleep quality, stroke recovery, "
        "bone density, chronic pain, kidney function, vaccine uptake, hospital readmission, "
        "immune response, oxidative stress",
        "setting": "older adults, preterm infants, primary care, rural clinics, transplant patients",
        "method": "a cohort study, a randomised trial, meta-analysis, ultrasound imaging, genetic screening",
        "area": "Clinical Outcomes, Preventive Medicine, Patient Care",
    },
    {
        "department": "Materials Science",
        "subject": "grain growth, crack propagation, ion diffusion, surface corrosion, phase separation, "
        "thermal expansion, creep resistance, defect formation, charge storage, self-assembly, "
        "heat transport, catalytic activity",
        "setting": "titanium alloys, thin films, porous ceramics, polymer blends, battery cathodes",
        "method": "electron microscopy, X-ray diffraction, molecular dynamics, nanoindentation, mass spectrometry",
        "area": "Functional Materials, Surface Chemistry, Applied Metallurgy",
    },
    {
        "department": "Physics",
        "subject": "spin relaxation, photon entanglement, vortex motion, plasma turbulence, magnetic ordering, "
        "quantum tunnelling, wave scattering, symmetry breaking, laser cooling, edge states, "
        "heat transport, phase noise",
        "setting": "optical lattices, superconducting wires, trapped ions, thin films, quantum dots",
        "method": "Monte Carlo simulation, neutron scattering, interferometry, mean-field theory, X-ray diffraction",
        "area": "Quantum Matter, Optical Physics, Statistical Mechanics",
    },
    {
        "department": "Environmental Science",
        "subject": "nitrogen cycling, sediment transport, seed dispersal, carbon uptake, habitat loss, "
        "groundwater recharge, algal blooms, species richness, wildfire risk, soil erosion, "
        "drought stress, land use",
        "setting": "alpine meadows, coastal wetlands, boreal forests, river deltas, growing cities",
        "method": "remote sensing, isotope tracing, long-term monitoring, Bayesian modelling, field testing",
        "area": "Ecosystem Change, Water Resources, Landscape Ecology",
    },
    {
        "department": "Economics",
        "subject": "wage inequality, credit risk, housing demand, tax compliance, price dispersion, "
        "labour mobility, household saving, trade barriers, school choice, firm entry, "
        "land use, vaccine uptake",
        "setting": "emerging markets, small firms, online auctions, growing cities, border regions",
        "method": "panel regression, a natural experiment, survey data, Bayesian modelling, a randomised trial",
        "area": "Economic Policy, Market Design, Regional Finance",
    },
)


def terms(kind: str, field: Indices, number: Indices | int = 0) -> pl.Series:
    """For each row, its field's term of that kind and number. Numbers wrap around."""
    table = pl.Series([term for vocabulary in FIELDS for term in vocabulary[kind].split(", ")])
    per_field = len(table) // len(FIELDS)
    return table.gather(field * per_field + number % per_field)
