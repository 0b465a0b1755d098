"""Each page by deep link: change a widget, see the chart change, reload to the same view."""

import pytest
from playwright.sync_api import expect

from scripts.serving import CHART, open_page, serve, settle

DRAWN = f"JSON.stringify(document.querySelector('{CHART}')?.data?.map(t => [t.name, t.x, t.y]))"


def changed_from(page, before):
    page.wait_for_function(f"before => ![before, undefined].includes({DRAWN})", arg=before)
    settle(page)
    return page.evaluate(DRAWN)


@pytest.mark.parametrize(
    ("name", "label", "value"),
    [
        ("", "Temperature", "45"),
        ("Correlations", "Temperature / K", "310"),
        ("Xylenes", "Temperature / K", "300"),
        ("ISM", "Add an isotherm at T / K", "300"),
        ("PFP", "Temperature / K", "303.15"),
        ("Cubic_mixing_rules", "Temperature / K", "250"),
        ("Accuracy", "Compressed", None),
    ],
)
def test_a_change_redraws_the_chart_and_a_reload_restores_it(server, page, name, label, value):
    open_page(page, f"{server.url}/{name}")
    before = page.evaluate(DRAWN)
    if value is None:
        page.get_by_test_id("stSidebar").get_by_text(label).click()
    else:
        field = page.get_by_role("spinbutton", name=label, exact=True)
        field.fill(value)
        field.press("Enter")
    after = changed_from(page, before)
    assert "?" in page.url
    open_page(page, page.url)
    assert page.evaluate(DRAWN) == after


def test_a_deep_link_works_as_a_new_servers_first_request(browser, page):
    with serve() as fresh:
        open_page(page, f"{fresh.url}/PFP?mixture=ethanol&tab=Chain+length&T=hot")
        expect(page.get_by_role("tab", name="Chain length")).to_have_attribute(
            "aria-selected", "true"
        )
        expect(page.get_by_text("unusable T=hot")).to_be_visible()


def test_cold_glycol_in_pounds_by_typing_and_by_link(server, page):
    open_page(page, server.url)
    sidebar = page.get_by_test_id("stSidebar")
    components = sidebar.get_by_test_id("stMultiSelect").get_by_role("combobox")
    for _ in range(2):
        components.press("Backspace")
        settle(page)
    for typed, option in (("MEG", "ethylene glycol"), ("water", "water")):
        components.fill(typed)
        page.get_by_role("option").filter(has_text=option).first.click()
        settle(page)
    page.keyboard.press("Escape")
    for label, value in (("ethylene glycol / %", "30"), ("Temperature", "-10")):
        sidebar.get_by_role("spinbutton", name=label).fill(value)
        page.keyboard.press("Enter")
        settle(page)
    sidebar.get_by_role("combobox", name="Density in").click()
    page.get_by_role("option", name="lb/ft³").click()
    answer = page.get_by_role("heading", name="lb/ft³")
    expect(answer).to_contain_text("65.")  # 1046 kg/m³ in Melinder's table
    shown = answer.inner_text()
    open_page(page, page.url)
    expect(answer).to_have_text(shown)


def test_a_name_in_a_link_stays_text(server, page):
    name = "<b>x</b> **y** www.example.org :smile:"
    constants = f'{{"{name}":{{"M_g_mol":92,"Tb_K":384,"rho_25_kg_m3":862}}}}'
    open_page(page, f"{server.url}/?components={name}|hexane&constants={constants}")
    main = page.get_by_test_id("stMain")
    assert main.inner_text().replace("\u2060", "").count(name) >= 3
    expect(main.locator("b, a[href*=example]")).to_have_count(0)
