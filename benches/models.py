"""Model files that are too large to keep, written to size."""

PATCH_RATES = {"gamma": 0.2, "mu": 0.02}
NEIGHBOURS = 0.3


def model_file(path, parameters, equations, infected):
    def table(rows):
        return ", ".join(f'"{key}": "{value}"' for key, value in rows.items())

    listed = ", ".join(f'"{compartment}"' for compartment in infected)
    path.write_text(
        f"Model(parameters: {{{table(parameters)}}}, equations: {{{table(equations)}}}, "
        f'infected: [{listed}], vary: {{"beta": (0, 0.8)}})'
    )
    return path


def stages(folder, count):
    """SIR with a chain of infectious stages, each with its own rates."""
    infected = [f"I{k}" for k in range(count)]
    parameters = {"beta": 0.5, "mu": 0.01}
    force = "beta*S*(" + " + ".join(f"c{k}*I{k}" for k in range(count)) + ")"
    equations = {"S": f"mu - {force} - mu*S"}
    for k in range(count):
        parameters |= {f"c{k}": 1 - 0.03 * k, f"g{k}": 2 + 0.1 * k}
        inflow = f"g{k - 1}*I{k - 1}" if k else force
        equations[f"I{k}"] = f"{inflow} - (g{k} + mu)*I{k}"
    equations["R"] = f"g{count - 1}*I{count - 1} - mu*R"
    return model_file(folder / "stages.ron", parameters, equations, infected)


def contacts(count):
    """The relative contact rate of each patch. The golden ratio keeps them from repeating."""
    return [f"{1 + 0.3 * (k * 0.618 % 1):.3f}" for k in range(count)]


def patches(folder, count):
    """A chain of unequal SIR patches, each infecting its neighbours."""
    equations = {}
    for k, contact in enumerate(contacts(count)):
        near = " + ".join(f"I{j}" for j in (k - 1, k + 1) if 0 <= j < count)
        force = f"beta*{contact}*S{k}*(I{k} + {NEIGHBOURS}*({near}))"
        equations[f"S{k}"] = f"mu - {force} - mu*S{k}"
        equations[f"I{k}"] = f"{force} - (gamma + mu)*I{k}"
        equations[f"R{k}"] = f"gamma*I{k} - mu*R{k}"
    infected = [f"I{k}" for k in range(count)]
    return model_file(folder / "patches.ron", {"beta": 0.5} | PATCH_RATES, equations, infected)
