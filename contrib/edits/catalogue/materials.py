"""Edits of materials, styles and presentation layers."""

import modelling as do
from editing import Model, edit, edit_since_ifc4


@edit
def rename_material(m: Model) -> None:
    m.material.edit_material(m["brick"], {"Name": "Clay brick"})


@edit_since_ifc4
def redefine_material(m: Model) -> None:
    m.material.edit_material(m["brick"], {"Name": "Block", "Category": "block", "Description": "Dense"})


@edit_since_ifc4
def categorise_material(m: Model) -> None:
    m.material.edit_material(m["concrete"], {"Category": "concrete"})


@edit
def rename_unused_material(m: Model) -> None:
    m.material.edit_material(m["cork"], {"Name": "Cork tile"})


@edit
def copy_material(m: Model) -> None:
    m.material.copy_material(m["brick"]).Name = "Engineering brick"


@edit
def delete_unused_material(m: Model) -> None:
    m.material.remove_material(m["cork"])


@edit
def delete_used_material(m: Model) -> None:
    m.material.remove_material(m["concrete"])


@edit
def cork_slab(m: Model) -> None:
    m.material.assign_material([m["slab"]], material=m["cork"])


@edit
def brick_column(m: Model) -> None:
    m.material.assign_material([m["column"]], material=m["brick"])


@edit
def concrete_flight(m: Model) -> None:
    m.material.assign_material([m["flight"]], material=m["concrete"])


@edit
def glaze_window(m: Model) -> None:
    m.material.assign_material([m["window"]], material=m.material.add_material("Glass"))


@edit
def unassign_material(m: Model) -> None:
    m.material.unassign_material([m["slab"]])


@edit
def thicken_outer_layer(m: Model) -> None:
    m.material.edit_layer(m["outer layer"], {"LayerThickness": 0.215})


@edit
def thicken_inner_layer(m: Model) -> None:
    m.material.edit_layer(m["inner layer"], {"LayerThickness": 0.15})


@edit
def cork_inner_layer(m: Model) -> None:
    m.material.edit_layer(m["inner layer"], material=m["cork"])


@edit
def add_layer(m: Model) -> None:
    do.add_layer(m, m["cavity"], m["timber"], 0.02)


@edit
def remove_layer(m: Model) -> None:
    m.material.remove_layer(m["inner layer"])


@edit
def reorder_layers(m: Model) -> None:
    m.material.reorder_set_item(m["cavity"], m["cavity"].MaterialLayers.index(m["inner layer"]), 0)


@edit
def rename_layer_set(m: Model) -> None:
    m.material.edit_assigned_material(m["cavity"], {"LayerSetName": "Cavity 315"})


@edit
def offset_usage(m: Model) -> None:
    m.material.edit_layer_usage(do.material_of(m["east wall"]), {"OffsetFromReferenceLine": -0.15})


@edit
def flip_usage(m: Model) -> None:
    m.material.edit_layer_usage(do.material_of(m["east wall"]), {"DirectionSense": "NEGATIVE"})


@edit
def add_list_item(m: Model) -> None:
    m.material.add_list_item(m["material list"], m["cork"])


@edit
def remove_list_item(m: Model) -> None:
    m.material.remove_list_item(m["material list"], m["material list"].Materials.index(m["steel"]))


@edit_since_ifc4
def add_constituent(m: Model) -> None:
    m.material.add_constituent(m["constituents"], m["wool"], "Core")


@edit_since_ifc4
def edit_constituent(m: Model) -> None:
    m.material.edit_constituent(m["frame"], {"Fraction": 0.9}, m["timber"])


@edit_since_ifc4
def remove_constituent(m: Model) -> None:
    m.material.remove_constituent(m["handle"])


@edit_since_ifc4
def timber_profile(m: Model) -> None:
    m.material.edit_profile(m["material profile"], material=m["timber"])


@edit_since_ifc4
def set_cardinal_point(m: Model) -> None:
    m.material.edit_profile_usage(do.material_of(m["beam"]), {"CardinalPoint": 8})


@edit_since_ifc4
def set_density(m: Model) -> None:
    m.pset.edit_pset(m["brick properties"], properties={"MassDensity": 1900.0})


@edit_since_ifc4
def set_porosity(m: Model) -> None:
    m.pset.edit_pset(m["brick properties"], properties={"Porosity": 0.25})


@edit_since_ifc4
def add_thermal_properties(m: Model) -> None:
    do.set_properties(m, m["brick"], "Pset_MaterialThermal", ThermalConductivity=0.77)


@edit
def recolour_style(m: Model) -> None:
    m.style.edit_surface_style(m["grey"].Styles[0], do.colour(0.3, 0.3, 0.35))


@edit
def recolour_material_style(m: Model) -> None:
    m.style.edit_surface_style(m["red"].Styles[0], do.colour(0.6, 0.2, 0.1))


@edit_since_ifc4
def fade_style(m: Model) -> None:
    m.style.edit_surface_style(m["grey"].Styles[0], {"Transparency": 0.4})


@edit
def rename_style(m: Model) -> None:
    m.style.edit_presentation_style(m["grey"], {"Name": "Fair-faced"})


@edit
def redefine_unused_style(m: Model) -> None:
    m.style.edit_presentation_style(m["green"], {"Name": "Blue"})
    m.style.edit_surface_style(m["green"].Styles[0], do.colour(0.1, 0.1, 0.9))


@edit
def delete_style(m: Model) -> None:
    m.style.remove_style(m["grey"])


@edit
def style_wall(m: Model) -> None:
    m.style.assign_representation_styles(do.body(m["south wall"]), [m["grey"]])


@edit
def style_table_top(m: Model) -> None:
    m.style.assign_item_style(m["table top"], m["green"])


@edit
def style_window(m: Model) -> None:
    m.style.assign_representation_styles(do.body(m["window"]), [do.add_style(m, "Glass", 0.7, 0.9, 1.0)])


@edit
def style_door_type(m: Model) -> None:
    m.style.assign_representation_styles(do.body(m["door type"]), [m["red"]])


@edit
def unstyle_slab(m: Model) -> None:
    m.style.unassign_representation_styles(do.body(m["slab"]), [m["grey"]])


@edit
def style_material(m: Model) -> None:
    m.style.assign_material_style(m["timber"], m["green"], m["body"])


@edit
def unstyle_material(m: Model) -> None:
    m.style.unassign_material_style(m["brick"], m["red"], m["body"])


@edit
def rename_cad_layer(m: Model) -> None:
    m.layer.edit_layer(m["cad layer"], {"Name": "A-WALL-EXT"})


@edit
def wall_to_cad_layer(m: Model) -> None:
    m.layer.assign_layer([do.body(m["south wall"])], m["cad layer"])


@edit
def slab_to_new_cad_layer(m: Model) -> None:
    m.layer.assign_layer([do.body(m["slab"])], m.layer.add_layer("A-FLOR"))


@edit
def beam_off_cad_layer(m: Model) -> None:
    m.layer.unassign_layer([do.body(m["beam"])], m["cad layer"])


@edit
def delete_cad_layer(m: Model) -> None:
    m.layer.remove_layer(m["cad layer"])


@edit
def delete_layer_set(m: Model) -> None:
    m.material.remove_material_set(m["cavity"])


@edit
def delete_layer_material(m: Model) -> None:
    m.material.remove_material(m["wool"])


@edit
def layer_spare_type(m: Model) -> None:
    layers = m.material.add_material_set("Stud 100", "IfcMaterialLayerSet")
    do.add_layer(m, layers, m["timber"], 0.1)
    m.material.assign_material([m["spare type"]], "IfcMaterialLayerSet", layers)


@edit
def glaze_table(m: Model) -> None:
    m.material.add_list_item(m["material list"], m.material.add_material("Glass"))


@edit
def style_stair(m: Model) -> None:
    do.give_box(m, m["stair"], 1.0, 3.0, 1.5)
    m.style.assign_representation_styles(do.body(m["stair"]), [do.add_style(m, "Glass", 0.9, 0.9, 0.9)])


@edit
def render_style(m: Model) -> None:
    m.style.remove_surface_style(m["grey"].Styles[0])
    m.style.add_surface_style(
        m["grey"], "IfcSurfaceStyleRendering", {**do.colour(0.5, 0.5, 0.5), "ReflectanceMethod": "MATT"}
    )


@edit
def add_styled_cad_layer(m: Model) -> None:
    m.layer.assign_layer([do.body(m["window"])], m.layer.add_layer_with_style("A-GLAZ", styles=[m["green"]]))


@edit_since_ifc4
def delete_material_properties(m: Model) -> None:
    m.pset.remove_pset(m["brick"], m["brick properties"])
