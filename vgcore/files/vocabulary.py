"""What columns are called, by vendors and in different languages."""

import re
import unicodedata

_NAMES = {
    "date": """date, dates, day, datetime, date time, timestamp, trade date, trading date, trading day,
        observation date, time period, period, quote date, quote datetime, valuation date, pricing date,
        data date, as of, as of date, exchange date, dtyyyymmdd, open time, month, week,
        snapped at, quote time, trad dt, datum, tag,
        handelstag, fecha, data, dia, día, jour, séance, dato, päivämäärä, päivä, dátum, tarih, tanggal,
        ngày, ημερομηνία, дата, 日期, 交易日期, 交易日, 日付, 年月日, 날짜, 일자, تاريخ, תאריך""",
    "time": "time, zeit, uhrzeit, heure, hora, ora, tijd, czas, godzina, время, 时间, 時間, 時刻, 시간",
    "ticker": """ticker, symbol, tic, ric, isin, wkn, permno, secid, ts code, underlying symbol,
        act symbol, tckr symb, stock, instrument, security, asset, underlying asset, root, coin,
        symbole, símbolo, тикер, 代码, 股票代码, 證券代號,
        銘柄コード, 종목코드""",
    "adjusted": """adj close, adjusted close, close adj, close adjusted, adjusted, adj price,
        adjusted price, adj closing price, adjusted closing price, bereinigter schlusskurs,
        schlusskurs bereinigt, adj schluss, ber schluss, clôture ajustée, cours ajusté,
        cours de clôture ajusté, cierre ajustado, cierre ajus, chiusura aggiustata, chiusura rettificata,
        chiusura adj, fechamento ajustado, fecho ajustado, aangepaste slotkoers, aangepast slot,
        zamknięcie skorygowane, скорр закрытие, скорректированная цена закрытия, 复权收盘价,
        调整后收盘价, 收盘价前复权, 收盘价后复权, 調整後收市價, 經調整收市價, 調整後終値, 終値調整値,
        수정종가""",
    "close": """close, closing, close price, closing price, close last, px last, px close, cls pric, settle,
        settlement, settlement price, schluss, schlusskurs, schlusspreis, clôture, cours de clôture,
        fermeture, cierre, precio de cierre, chiusura, prezzo di chiusura, fechamento, fecho,
        preço de fechamento, slot, slotkoers, zamknięcie, kurs zamknięcia, закрытие, цена закрытия,
        закриття, stängning, stängningskurs, slutkurs, sluttkurs, lukkekurs, päätöskurssi, závěr,
        závěrečný kurz, záró, záróár, închidere, kapanış, penutupan, đóng cửa, κλείσιμο, 收盘, 收盘价,
        收盤, 收盤價, 收市, 收市價, 終値, 종가, إغلاق, סגירה""",
    "last": """last, last price, last sale, last trade, ltp, zuletzt, letzter, letzter kurs, dernier,
        dernier cours, último, último precio, ultimo prezzo, laatste, ostatnio, последняя, посл, senaste,
        viimeisin, şimdi, terakhir, 最新价, 現在値""",
    "price": """price, prices, prc, value, obs value, nav, level, index level, index value, mid, mid price,
        mark, mark price, premium, worth, option price, market price, sttlm pric,
        kurs, preis, wert, prämie, cours, prix, valeur, prime,
        precio, valor, prima, prezzo, valore, premio, preço, cotação, koers, prijs, premie, cena, pris,
        fiyat, цена, курс, значение, премия, 价格, 價格, 单位净值, 価格, 基準価額, 가격""",
    "other": """open, high, low, volume, vol, change, return, returns, open interest, eröffnung, erster,
        hoch, tief, volumen, umsatz, ouverture, plus haut, plus bas, apertura, abertura, máximo, mínimo,
        massimo, hoog, laag, otwarcie, najwyższy, najniższy, wolumen, открытие, макс, мин, объём, объем,
        开盘, 开盘价, 最高, 最低, 成交量, 始値, 高値, 安値, 出来高, 시가, 고가, 저가, 거래량""",
    "return": "ret, retx, return, returns, change, change %, pct change",
    "strike": """strike, strikes, strike price, strk pric, k, exercise price, exercise, basispreis, ausübungspreis,
        prix d'exercice, exercice, precio de ejercicio, ejercicio, prezzo di esercizio,
        preço de exercício, exercício, uitoefenprijs, cena wykonania, kurs wykonania, lösenpris, страйк,
        цена исполнения, 行权价, 执行价, 执行价格, 履約價, 行使價, 権利行使価格, 行使価格, 행사가,
        행사가격""",
    "expiry": """expiry, expiration, expiry date, expiration date, expire date, exp date, exdate, exp,
        expires, expiry dt, xpry dt, maturity date, strike date,
        verfall, verfallstag, verfallsdatum, verfalldatum, fälligkeit,
        échéance, date d'échéance, date d'expiration, vencimiento, fecha de vencimiento, scadenza,
        data di scadenza, vencimento, data de vencimento, expiratie, expiratiedatum, vervaldatum,
        wygaśnięcie, data wygaśnięcia, экспирация, дата экспирации, дата исполнения, 到期日, 満期日,
        満期, 만기일""",
    "maturity": """maturity, t, tau, ttm, tte, time to maturity, time to expiry, time to expiration,
        tenor, term, laufzeit, restlaufzeit, maturité, plazo, durata, prazo, looptijd, срок, 期限,
        剩余期限, 残存期間""",
    "years": """years, year, yrs, yr, y, year fraction, jahre, jahren, ans, années, años, anni, anos,
        jaren, lata, лет, 年""",
    "days": """days, d, dte, dtm, tage, tagen, jours, días, giorni, dagen, dni, дней, дни, 天数,
        剩余天数, 残存日数""",
    "type": """type, kind, option type, opt type, optn tp, call put, put call, put or call, call or put, cp, pc,
        cp flag, right, side, option, flag, typ, art, optionstyp, optionsart, tipo, soort, rodzaj, sens,
        тип, 类型, 類型, 期权类型, 買賣權, 種類, 種別, 구분""",
    "bid": """bid, bid price, best bid, px bid, bid px, bid eod, geld, geldkurs, achat, compra, denaro, bied,
        biedprijs, kupno, покупка, спрос, 买价, 买入价, 買價, 買気配, 매수호가""",
    "ask": """ask, ask price, best ask, offer, best offer, px ask, ask px, ask eod, brief, briefkurs, vente,
        venta, lettera, venda, laat, laatprijs, sprzedaż, продажа, предложение, 卖价, 卖出价, 賣價,
        売気配, 매도호가""",
    "call": """call, calls, c, ce, kaufoption, achat, compra, acquisto, kupna, колл, 看涨, 看涨期权,
        认购, 買權, コール, 콜""",
    "put": """put, puts, p, pe, verkaufsoption, vente, venta, venda, vendita, sprzedaży, пут, 看跌,
        看跌期权, 认沽, 賣權, プット, 풋""",
    "spot": """spot, spot price, spot ref, s, s0, underlying, underlying price, underlying last, underlying close,
        underlying value, undrlyg pric, stock price, index level, index price, estimated delivery price,
        basiswert, kassakurs, sous jacent, subyacente,
        sottostante, ativo objeto, onderliggende waarde, спот, 标的价格, 原資産価格""",
    "rate": """rate, r, rf, interest rate, risk free, risk free rate, risk free interest rate,
        riskless rate, int rate, interest, zins, zinssatz, taux, tasa,
        tipo de interés, tasso, taxa, rente, stopa, ставка, 利率, 无风险利率, 金利""",
    "dividend": """dividend, q, div, dividend yield, div yield, dividend rate, dividende,
        dividendenrendite, dividendo, dywidenda, дивиденд, 股息率, 配当利回り""",
    "contract": """contract symbol, contract, contract name, instrument name, option symbol, option code, occ symbol,
        osi, symbol, ticker""",
    "total": """total, totals, grand total, subtotal, sum, average, mean, summe, gesamt, mittelwert, moyenne,
        totale, totaal, suma, razem, итого, 合计, 合計, 总计, 平均, 합계""",
    "created": "creation timestamp, creation date, creation time, created, created at",
    "working": """sigma, nu, theta, alpha, eta, omega, kappa, mu, n, σ, ν, θ, α, η, ω, paths, seed, error, diff,
        difference, iv, implied vol, volatility""",
    "settled": "sttlm pric",  # which gives way to the close in a row that has none
    "greek": "delta, gamma, vega, rho",
    "traded": "last trade date, last trade time",
}

_LETTERS = str.maketrans("łıøđ", "liod")
_BRACKETS = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")


def fold(text: str) -> str:
    """Return only the text's letters and digits, in lower case and without accents."""
    plain = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    return "".join(filter(str.isalnum, plain))


def words_of(header: str) -> list[str]:
    """Return the folded words of "Call Bid", "call_bid" or "callBid"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", header[:200]))
    return [fold(word) for word in re.findall(r"[^\W_]+", spaced)]


def _index() -> dict[str, frozenset[str]]:
    index: dict[str, frozenset[str]] = {}
    for meaning, names in _NAMES.items():
        for key in map(fold, names.split(",")):
            index[key] = index.get(key, frozenset()) | {meaning}
    return index


_MEANINGS = _index()

SPELLINGS = frozenset(re.findall(r"\w+", " ".join(_NAMES.values()).casefold()))
"""Every word above with its accents, which only the right encoding reproduces."""


def meanings(header: str) -> frozenset[str]:
    """Return what a header can mean. A unit in brackets, or the ".1" that pandas adds to a repeat, is ignored."""
    header = unicodedata.normalize("NFKC", header[:200])
    bare = re.sub(r"\.\d$", "", _BRACKETS.sub("", header))
    return _MEANINGS.get(fold(header)) or _MEANINGS.get(fold(bare), frozenset())
